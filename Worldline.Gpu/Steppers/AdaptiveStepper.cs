namespace Worldline.Gpu;

/// <summary>
/// Builds the time-ordered product from steps of eighth order, each as long as the tolerance and the fields allow.
/// This is the order of events; the arithmetic is in <see cref="StepParts{T, TChart, TCoordinates, TTable}"/>.
/// </summary>
internal struct AdaptiveStepper<T, TParts, TCoordinates>(TParts parts) : IStepper<T>
    where T : unmanaged, ILanes<T>, IReal<T>
    where TParts : struct, IStepParts<T, TCoordinates>
    where TCoordinates : unmanaged, ICoordinates<T, TCoordinates>
{
    /// <summary>From far away, rounding can leave a straight line short of its edge, and another is needed.</summary>
    private const int MostLegs = 4;

    [MethodImpl(Hot)]
    public unsafe void Step<TRows>(ref State<T> particle, TRows sums)
        where TRows : struct, IRows<T>
    {
        // Taking the address saves clearing the memory. ILGPU refuses Unsafe.SkipInit.
        Padded<T, Workspace<T, TCoordinates>> memory;
        _ = &memory;
        ref Workspace<T, TCoordinates> work = ref T.Align(ref memory);
        if (Plan(ref particle, ref work))
        {
            Advance(ref particle, ref work);
        }
    }

    public readonly T Intensity<TRows>(TRows sums, int point)
        where TRows : struct, IRows<T> => 0;

    /// <summary>Crosses vacuum and chooses the next step. Returns whether any particle is still short of its stop.</summary>
    [MethodImpl(Inline)]
    public bool Plan(ref State<T> particle, ref Workspace<T, TCoordinates> work)
    {
        for (int leg = 0; leg < MostLegs; leg++)
        {
            parts.Leg(ref particle, ref work);
            if (!T.Any(work.Coasted))
            {
                break;
            }
        }

        return T.Any(particle.Running());
    }

    /// <summary>Computes the step, and takes it where it is good enough.</summary>
    [MethodImpl(Inline)]
    public void Advance(ref State<T> particle, ref Workspace<T, TCoordinates> work)
    {
        for (int stage = 0; stage < DormandPrince.Stages; stage++)
        {
            parts.Rate(ref particle, ref work);
            parts.Combine(stage, ref work);
        }

        parts.Conclude(ref particle, ref work);
    }
}
