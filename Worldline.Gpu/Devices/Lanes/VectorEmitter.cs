using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Worldline.Gpu;

/// <summary>
/// Writes a tape as IL that calls nothing but vector intrinsics. A node that is used more than once gets a local.
/// </summary>
internal sealed class VectorEmitter
{
    private const string MultiplyAdd = nameof(Vector512.MultiplyAddEstimate);

    private readonly Type vector;
    private readonly Type element;
    private readonly Type functions;
    private readonly List<TapeNode> nodes;
    private readonly int[] uses;
    private readonly LocalBuilder?[,] locals;
    private readonly Dictionary<string, MethodInfo> methods = [];
    private readonly DynamicMethod method;
    private readonly ILGenerator il;
    private readonly LocalBuilder constants;
    private readonly int vectorsPerRow;

    // Which of a row's vectors is being written for.
    private int half;

    public VectorEmitter(Type vector, int vectorsPerRow, List<TapeNode> nodes)
    {
        (this.vector, this.vectorsPerRow, this.nodes, element) = (vector, vectorsPerRow, nodes, vector.GenericTypeArguments[0]);
        functions = IsWide ? typeof(Vector512) : typeof(System.Numerics.Vector);
        (uses, locals) = (new int[nodes.Count], new LocalBuilder?[nodes.Count, vectorsPerRow]);
        Type memory = typeof(byte).MakeByRefType();
        method = new DynamicMethod("Flattened", null, [element.MakeArrayType(), memory, memory], typeof(VectorEmitter))
        {
            InitLocals = false,
        };
        il = method.GetILGenerator();
        constants = il.DeclareLocal(element.MakeByRefType());
    }

    private bool IsWide => vector.GetGenericTypeDefinition() == typeof(Vector512<>);

    public DynamicMethod Emit(Assignment[] stores)
    {
        // Whatever is stored is computed first, since a store may overwrite a row that is still to be read.
        Array.ForEach(stores, store => uses[store.Node] += 2);
        for (int i = nodes.Count - 1; i > 0; i--)
        {
            foreach (
                int operand in uses[i] == 0 || nodes[i].IsLeaf ? [] : (ReadOnlySpan<int>)[nodes[i].A, nodes[i].B, nodes[i].C]
            )
            {
                uses[Math.Max(operand, 0)]++;
            }
        }

        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldc_I4_0);
        il.Emit(OpCodes.Ldelema, element);
        il.Emit(OpCodes.Stloc, constants);
        HashSet<TapeNode> read = [.. nodes.Where((node, i) => node.Operation == Operation.Load && uses[i] > 0)];
        ILookup<int, Assignment> early = stores
            .Where(store => !read.Contains(new(Operation.Load, store.Memory, store.Row)))
            .ToLookup(store => store.Node);
        HashSet<int> stored = [.. stores.Select(store => store.Node)];
        for (int i = 0; i < nodes.Count; i++)
        {
            for (half = 0; half < vectorsPerRow && (stored.Contains(i) || (uses[i] > 1 && !nodes[i].IsLeaf)); half++)
            {
                Push(i);
                il.Emit(OpCodes.Stloc, locals[i, half] = il.DeclareLocal(vector));
                Write(early[i]);
            }
        }

        for (half = 0; half < vectorsPerRow; half++)
        {
            Write(stores.Except(early.SelectMany(group => group)));
        }

        il.Emit(OpCodes.Ret);
        return method;
    }

    private void Write(IEnumerable<Assignment> stores)
    {
        foreach (Assignment store in stores)
        {
            Address(store.Memory, store.Row);
            Push(store.Node);
            il.Emit(OpCodes.Stobj, vector);
        }
    }

    private void Address(int memory, int row)
    {
        il.Emit(memory == 0 ? OpCodes.Ldarg_1 : OpCodes.Ldarg_2);
        il.Emit(OpCodes.Ldc_I4, (row * vectorsPerRow + half) * LaneBackend.Bits / 8);
        il.Emit(OpCodes.Add);
    }

    private void Push(int index)
    {
        (Operation operation, int a, int b, int c) = nodes[index];
        if (locals[index, half] is { } local)
        {
            il.Emit(OpCodes.Ldloc, local);
        }
        else if (index == 0)
        {
            Call("get_Zero");
        }
        else if (operation == Operation.Load)
        {
            Address(a, b);
            il.Emit(OpCodes.Ldobj, vector);
        }
        else if (operation == Operation.Constant)
        {
            il.Emit(OpCodes.Ldloc, constants);
            il.Emit(OpCodes.Ldc_I4, a * Marshal.SizeOf(element));
            il.Emit(OpCodes.Add);
            il.Emit(OpCodes.Ldobj, element);
            il.Emit(OpCodes.Call, Find("Create", [element]));
        }
        else if (operation is Operation.ShiftUp or Operation.ShiftDown)
        {
            Push(a);
            il.Emit(OpCodes.Ldc_I4, element == typeof(float) ? 23 : 52);
            il.Emit(
                OpCodes.Call,
                Find(operation == Operation.ShiftUp ? "op_LeftShift" : "op_UnsignedRightShift", [vector, typeof(int)])
            );
        }
        else if (!TryFuse(operation, a, b))
        {
            Call(
                Name(operation),
                c >= 0 ? [a, b, c]
                    : b >= 0 ? [a, b]
                    : [a]
            );
        }
    }

    /// <summary>
    /// A sum with a product that nothing else needs becomes one instruction. All widths fuse alike, and so round alike.
    /// </summary>
    private bool TryFuse(Operation operation, int a, int b)
    {
        bool Fusable(int node) => nodes[node].Operation == Operation.Multiply && uses[node] == 1;
        bool adds = operation == Operation.Add;
        if (!(adds || operation == Operation.Subtract) || !(Fusable(a) || Fusable(b)))
        {
            return false;
        }

        (TapeNode product, int other) = Fusable(b) ? (nodes[b], a) : (nodes[a], b);
        if (adds)
        {
            Call(MultiplyAdd, product.A, product.B, other);
        }
        else if (IsWide)
        {
            string name = Fusable(b) ? nameof(Avx512F.FusedMultiplyAddNegated) : nameof(Avx512F.FusedMultiplySubtract);
            Call(name, product.A, product.B, other);
        }
        else
        {
            PushSigned(product.A, negative: Fusable(b));
            Push(product.B);
            PushSigned(other, negative: !Fusable(b));
            il.Emit(OpCodes.Call, Find(MultiplyAdd, [vector, vector, vector]));
        }

        return true;
    }

    private void PushSigned(int node, bool negative)
    {
        Push(node);
        if (negative)
        {
            il.Emit(OpCodes.Call, Find(Name(Operation.Negate), [vector]));
        }
    }

    private string Name(Operation operation) =>
        operation switch
        {
            Operation.Add => "op_Addition",
            Operation.Subtract => "op_Subtraction",
            Operation.Multiply => "op_Multiply",
            Operation.Divide => "op_Division",
            Operation.Negate => "op_UnaryNegation",
            Operation.Or => "op_BitwiseOr",
            Operation.Sqrt => IsWide ? "Sqrt" : "SquareRoot",
            Operation.Min => "MinNative",
            Operation.Max => "MaxNative",
            Operation.Less => "LessThan",
            Operation.Select => "ConditionalSelect",
            _ => operation.ToString(),
        };

    private void Call(string name, params int[] operands)
    {
        Array.ForEach(operands, Push);
        il.Emit(OpCodes.Call, Find(name, Array.ConvertAll(operands, _ => vector)));
    }

    private MethodInfo Find(string name, Type[] parameters)
    {
        if (!methods.TryGetValue(name, out MethodInfo? found))
        {
            methods[name] = found = new[] { vector, functions, typeof(Avx512F) }
                .SelectMany(owner => owner.GetMember(name, BindingFlags.Public | BindingFlags.Static).Cast<MethodInfo>())
                .Where(candidate =>
                    candidate.GetGenericArguments().Length <= 1 && candidate.GetParameters().Length == parameters.Length
                )
                .Select(candidate => candidate.IsGenericMethodDefinition ? candidate.MakeGenericMethod(element) : candidate)
                .First(candidate =>
                    candidate.ReturnType == vector
                    && candidate.GetParameters().Select(each => each.ParameterType).SequenceEqual(parameters)
                );
        }

        return found;
    }
}
