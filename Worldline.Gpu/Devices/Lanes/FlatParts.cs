namespace Worldline.Gpu;

/// <summary>The parts of an adaptive step, flattened for the processor's vectors.</summary>
internal readonly struct FlatParts<T, TCoordinates>(
    FlatRoutine leg,
    FlatRoutine rate,
    FlatRoutine[] combine,
    FlatRoutine conclude
) : IStepParts<T, TCoordinates>
    where T : unmanaged, ILanes<T>, IReal<T>
    where TCoordinates : unmanaged, ICoordinates<T, TCoordinates>
{
    /// <summary>Flattens the same parts as they are on traced numbers, whose structs have the same rows.</summary>
    public static FlatParts<T, TCoordinates> Of<TParts, TTraced>(TParts parts)
        where TParts : struct, IStepParts<Traced, TTraced>
        where TTraced : unmanaged, ICoordinates<Traced, TTraced>
    {
        FlatRoutine Flatten(Routine<State<Traced>, Workspace<Traced, TTraced>> routine) =>
            Flattener.Flatten(LaneBackend.Shape<T>(), routine);
        FlatRoutine Combine(int stage) => Flatten((ref _, ref work) => parts.Combine(stage, ref work));
        return new(
            Flatten(parts.Leg),
            Flatten(parts.Rate),
            [.. Enumerable.Range(0, DormandPrince.Stages).Select(Combine)],
            Flatten(parts.Conclude)
        );
    }

    [MethodImpl(Inline)]
    public void Leg(ref State<T> particle, ref Workspace<T, TCoordinates> work) =>
        leg(ref Bytes(ref particle), ref Bytes(ref work));

    [MethodImpl(Inline)]
    public void Rate(ref State<T> particle, ref Workspace<T, TCoordinates> work) =>
        rate(ref Bytes(ref particle), ref Bytes(ref work));

    [MethodImpl(Inline)]
    public void Combine(int stage, ref Workspace<T, TCoordinates> work) =>
        combine[stage](ref Bytes(ref work), ref Bytes(ref work));

    [MethodImpl(Inline)]
    public void Conclude(ref State<T> particle, ref Workspace<T, TCoordinates> work) =>
        conclude(ref Bytes(ref particle), ref Bytes(ref work));

    [MethodImpl(Inline)]
    private static ref byte Bytes<TRows>(ref TRows rows) => ref Unsafe.As<TRows, byte>(ref rows);
}
