using System.Collections.Concurrent;
using System.Reflection.Emit;
using System.Runtime.InteropServices;

namespace Worldline.Gpu;

/// <summary>Works on two structs whose fields are all vectors.</summary>
internal delegate void FlatRoutine(ref byte first, ref byte second);

internal delegate void Routine<TFirst, TSecond>(ref TFirst first, ref TSecond second);

/// <summary>
/// Turns a stretch of kernel source into one method of plain vector instructions. RyuJIT gives up inlining after about four
/// hundred small calls, and what it then passes between methods straddles cache lines. Flattened, a step is several times faster,
/// however large its field. Constants come from a table, so a problem that differs only in them compiles nothing.
/// </summary>
internal static class Flattener
{
    private static readonly ConcurrentDictionary<string, DynamicMethod> Compiled = new();

    /// <summary>Flattens a routine for rows of one or two vectors of a type such as <c>Vector512&lt;double&gt;</c>.</summary>
    public static FlatRoutine Flatten<TFirst, TSecond>((Type Vector, int Count) shape, Routine<TFirst, TSecond> routine)
        where TFirst : unmanaged
        where TSecond : unmanaged
    {
        (Tape tape, Assignment[] stores) = Trace(shape.Vector.GenericTypeArguments[0] == typeof(float), routine);
        string key =
            shape
            + new string(MemoryMarshal.Cast<TapeNode, char>(CollectionsMarshal.AsSpan(tape.Nodes)))
            + new string(MemoryMarshal.Cast<Assignment, char>(stores));
        DynamicMethod method = Compiled.GetOrAdd(key, _ => new VectorEmitter(shape.Vector, shape.Count, tape.Nodes).Emit(stores));
        Array constants = tape.IsSingle ? tape.Constants.ConvertAll(value => (float)value).ToArray() : tape.Constants.ToArray();
        return method.CreateDelegate<FlatRoutine>(constants);
    }

    /// <summary>Runs a routine on structs of loads, and finds the rows that it changed.</summary>
    public static (Tape Tape, Assignment[] Stores) Trace<TFirst, TSecond>(bool single, Routine<TFirst, TSecond> routine)
        where TFirst : unmanaged
        where TSecond : unmanaged
    {
        Tape tape = Tape.Current = new Tape(single);
        (TFirst first, TSecond second) = (default, default);
        Span<int> Rows(int memory) =>
            memory == 0
                ? MemoryMarshal.Cast<TFirst, int>(MemoryMarshal.CreateSpan(ref first, 1))
                : MemoryMarshal.Cast<TSecond, int>(MemoryMarshal.CreateSpan(ref second, 1));

        var stores = new List<Assignment>();
        for (int memory = 0; memory < 2; memory++)
        {
            for (int row = 0; row < Rows(memory).Length; row++)
            {
                Rows(memory)[row] = tape.Record(new(Operation.Load, memory, row));
                stores.Add(new Assignment(memory, row, Rows(memory)[row]));
            }
        }

        routine(ref first, ref second);
        stores.RemoveAll(store => Rows(store.Memory)[store.Row] == store.Node);
        return (tape, [.. stores.Select(store => store with { Node = Rows(store.Memory)[store.Row] })]);
    }
}

/// <summary>A node's value goes to a row of one of the two structs.</summary>
internal readonly record struct Assignment(int Memory, int Row, int Node);
