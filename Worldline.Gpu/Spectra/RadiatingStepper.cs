namespace Worldline.Gpu;

/// <summary>
/// Tracks a particle in short steps of proper time and shows each to an observer. It runs apart from the tracking that gives
/// the final particles, which therefore do not depend on the spectra.
/// </summary>
internal struct RadiatingStepper<T, TParts, TField, TForce, TSpin, TObserver>(
    AdaptiveStepper<T, TParts, ExponentialCoordinates<T, TSpin>> stepper,
    Dynamics<T, TField, TForce, TSpin> dynamics,
    TObserver observer
) : IStepper<T>
    where T : unmanaged, ILanes<T>, IReal<T>
    where TParts : struct, IStepParts<T, ExponentialCoordinates<T, TSpin>>
    where TField : struct, IKernelField
    where TForce : struct, IForce
    where TSpin : ISwitch
    where TObserver : struct, IObserver<T>
{
    [MethodImpl(Hot)]
    public unsafe void Step<TRows>(ref State<T> particle, TRows sums)
        where TRows : struct, IRows<T>
    {
        Padded<T, Workspace<T, ExponentialCoordinates<T, TSpin>>> memory;
        _ = &memory;
        ref Workspace<T, ExponentialCoordinates<T, TSpin>> work = ref T.Align(ref memory);
        T entered = particle.Tau;
        if (stepper.Plan(ref particle, ref work))
        {
            // The way to the first field is left out of the phase, where it would only cost digits.
            T coasted = T.Select(entered > 0, particle.Tau - entered, 0);
            Look(particle, out Glimpse<T> start);
            work.Stage.Step = T.Min(work.Stage.Step, observer.Limit(start, T.Abs(work.Stage.Step)));
            stepper.Advance(ref particle, ref work);
            Look(particle, out Glimpse<T> end);
            observer.Add(sums, coasted, T.Select(work.Taken, work.Stage.Step, 0), work.Shift, start, end);
        }
    }

    [MethodImpl(Inline)]
    public T Intensity<TRows>(TRows sums, int point)
        where TRows : struct, IRows<T> => observer.Intensity(sums, point);

    [MethodImpl(Hot)]
    private void Look(in State<T> particle, out Glimpse<T> glimpse)
    {
        FourVector<T> u = particle.A.Velocity();
        dynamics.ForcesOn(particle.A, particle.X, u, out Generator<T> g, out _, out T w, out _);
        glimpse = new()
        {
            A = particle.A,
            Rate = particle.A.Rate(g),
            Gamma = u.Time(),
            W = w,
        };
    }
}
