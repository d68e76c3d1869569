namespace Worldline.Gpu;

/// <summary>A number that computes nothing, but writes what is done with it on this thread's <see cref="Tape"/>.</summary>
internal readonly struct Traced(int node) : ILanes<Traced>
{
    public readonly int Node = node;

    public static bool IsSingle => Tape.IsSingle;

    private static Tape Tape => Tape.Current;

    private static int FractionBits => IsSingle ? 23 : 52;

    /// <summary>Added to a whole number, this leaves that number's biased exponent in the lowest bits.</summary>
    private static double BiasedInteger => (1L << FractionBits) + (IsSingle ? 127 : 1023);

    public static implicit operator Traced(double value) => new(Tape.Constant(value));

    public static implicit operator Traced(Constant value) => ((Float64)value).Value;

    public static Traced operator +(Traced a, Traced b) => new(Tape.Add(a.Node, b.Node));

    public static Traced operator -(Traced a, Traced b) => new(Tape.Subtract(a.Node, b.Node));

    public static Traced operator -(Traced a) => new(Tape.Negate(a.Node));

    public static Traced operator *(Traced a, Traced b) => new(Tape.Multiply(a.Node, b.Node));

    public static Traced operator *(double a, Traced b) => (Traced)a * b;

    public static Traced operator *(Constant a, Traced b) => (Traced)a * b;

    public static Traced operator /(Traced a, Traced b) => new(Tape.Divide(a.Node, b.Node));

    public static Mask<Traced> operator <(Traced a, Traced b) => new(new(Tape.Less(a.Node, b.Node)));

    public static Mask<Traced> operator >(Traced a, Traced b) => b < a;

    /// <summary>Products are fused with sums when the tape is compiled.</summary>
    public static Traced MulAdd(Traced a, Traced b, Traced c) => a * b + c;

    public static Traced MulAdd(Constant a, Traced b, Traced c) => a * b + c;

    public static Traced Select(Mask<Traced> mask, Traced whenTrue, Traced whenFalse) =>
        new(Tape.Select(mask.Bits.Node, whenTrue.Node, whenFalse.Node));

    public static Traced Abs(Traced x) => x.Node == 0 ? x : Record(Operation.Abs, x);

    public static Traced Sqrt(Traced x) => Record(Operation.Sqrt, x);

    public static Traced Exp(Traced x) => IsSingle ? Elementary<Traced>.Exp32(x) : Elementary<Traced>.Exp64(x);

    public static Traced Log(Traced x) => Elementary<Traced>.Log(x);

    public static void SinCos(Traced x, out Traced sin, out Traced cos)
    {
        if (x.Node == 0)
        {
            (sin, cos) = (0, 1);
        }
        else if (IsSingle)
        {
            Elementary<Traced>.SinCos32(x, out sin, out cos);
        }
        else
        {
            Elementary<Traced>.SinCos64(x, out sin, out cos);
        }
    }

    public static Traced Min(Traced a, Traced b) => Record(Operation.Min, a, b.Node);

    public static Traced Max(Traced a, Traced b) => Record(Operation.Max, a, b.Node);

    public static Traced Floor(Traced x) => Record(Operation.Floor, x);

    public static Traced PowerOfTwo(Traced n) => Record(Operation.ShiftUp, n + BiasedInteger);

    public static Traced Exponent(Traced x) =>
        Record(Operation.Or, Record(Operation.ShiftDown, x), Tape.Constant(1L << FractionBits)) - BiasedInteger;

    public static Mask<Traced> IsFinite(Traced x) => Abs(x) < double.PositiveInfinity;

    /// <summary>A tape has no branches. Since this only ever skips masked work, doing that work is always right.</summary>
    public static bool Any(Mask<Traced> mask) => mask.Bits.Node != 0;

    public static ref TValue Align<TValue>(ref Padded<Traced, TValue> onStack)
        where TValue : unmanaged
    {
        // What the stack held would be taken for nodes of the tape.
        onStack = default;
        return ref onStack.Value;
    }

    private static Traced Record(Operation operation, Traced a, int b = -1) => new(Tape.Record(new(operation, a.Node, b)));
}
