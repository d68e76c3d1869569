namespace Worldline.Gpu;

internal enum Operation
{
    Constant,
    Load,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Abs,
    Sqrt,
    Min,
    Max,
    Floor,
    Less,
    Select,
    ShiftUp,
    ShiftDown,
    Or,
}

/// <summary>
/// An operation on earlier nodes. For a constant, A is its place in the table; for a load, A is the memory and B the row.
/// </summary>
internal readonly record struct TapeNode(Operation Operation, int A, int B = -1, int C = -1)
{
    public bool IsLeaf => Operation is Operation.Constant or Operation.Load;
}

/// <summary>
/// The arithmetic that a stretch of kernel source does, recorded by running it on <see cref="Traced"/> numbers.
/// What is computed twice is recorded once, and terms with a factor of zero or one are left out.
/// </summary>
internal sealed class Tape(bool single)
{
    [ThreadStatic]
    private static Tape? current;

    // Node 0 is zero, so that a default number is zero here too.
    private readonly Dictionary<TapeNode, int> known = [];
    private readonly Dictionary<double, int> constantNodes = new() { [0] = 0 };

    public static Tape Current
    {
        get => current!;
        set => current = value;
    }

    public bool IsSingle => single;

    public List<TapeNode> Nodes { get; } = [new(Operation.Constant, 0)];

    public List<double> Constants { get; } = [0];

    public int Constant(double value)
    {
        value = single ? (float)value : value;
        if (!constantNodes.TryGetValue(value, out int node))
        {
            Constants.Add(value);
            constantNodes[value] = node = Record(new(Operation.Constant, Constants.Count - 1));
        }

        return node;
    }

    public int Record(TapeNode node)
    {
        if (!known.TryGetValue(node, out int index))
        {
            known[node] = index = Nodes.Count;
            Nodes.Add(node);
        }

        return index;
    }

    public int Negate(int a) => Value(a) is { } x ? Constant(-x) : Negated(a) ?? Record(new(Operation.Negate, a));

    public int Add(int a, int b) =>
        a == 0 ? b
        : b == 0 ? a
        : Value(a) + Value(b) is { } sum ? Constant(sum)
        : Negated(b) is { } minusB ? Subtract(a, minusB)
        : Negated(a) is { } minusA ? Subtract(b, minusA)
        : Record(new(Operation.Add, Math.Min(a, b), Math.Max(a, b)));

    public int Subtract(int a, int b) =>
        a == 0 || Value(b) is not null || Negated(b) is not null ? Add(a, Negate(b))
        : Negated(a) is { } minusA ? Negate(Add(minusA, b))
        : Record(new(Operation.Subtract, a, b));

    /// <summary>Signs are moved outwards, where a sum takes them for nothing.</summary>
    public int Multiply(int a, int b) =>
        (Value(a), Value(b)) switch
        {
            (0, _) or (_, 0) => 0,
            ({ } x, { } y) => Constant(x * y),
            (null, not null) => Multiply(b, a),
            (1, _) => b,
            (-1, _) => Negate(b),
            ({ } x, _) when Negated(b) is { } minusB => Multiply(Constant(-x), minusB),
            _ when Negated(a) is { } minusA => Negate(Multiply(minusA, b)),
            _ when Negated(b) is { } minusB => Negate(Multiply(a, minusB)),
            _ => Record(new(Operation.Multiply, Math.Min(a, b), Math.Max(a, b))),
        };

    public int Divide(int a, int b) => Value(b) == 1 ? a : Record(new(Operation.Divide, a, b));

    /// <summary>A true mask has all bits set, which as a number is a NaN. So it is a comparison of its own, 0 &lt; 1.</summary>
    public int Less(int a, int b) =>
        Value(a) is { } x && Value(b) is { } y ? (x < y ? True() : 0)
        : Nodes[a].Operation == Operation.Abs && Value(b) <= 0 ? 0
        : Record(new(Operation.Less, a, b));

    public int Select(int mask, int whenTrue, int whenFalse) =>
        mask == 0 || whenTrue == whenFalse ? whenFalse
        : mask == True() ? whenTrue
        : Record(new(Operation.Select, mask, whenTrue, whenFalse));

    private int True() => Record(new(Operation.Less, 0, Constant(1)));

    private double? Value(int node) => Nodes[node].Operation == Operation.Constant ? Constants[Nodes[node].A] : null;

    private int? Negated(int node) => Nodes[node].Operation == Operation.Negate ? Nodes[node].A : null;
}
