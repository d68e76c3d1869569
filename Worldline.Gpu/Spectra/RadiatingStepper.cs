namespace Worldline.Gpu;

/// <summary>
/// Tracks a particle in short steps and shows each to an observer. It runs apart from the tracking that gives the final
/// particles, which therefore do not depend on the spectra.
/// </summary>
internal struct RadiatingStepper<T, TField, TForce, TObserver, TTable>(
    AdaptiveStepper<T, ExponentialChart<T, TField, TForce, Off>, ExponentialCoordinates<T, Off>, TTable> stepper,
    TObserver observer) : IStepper<T>
    where T : unmanaged, ILanes<T>, IReal<T>
    where TField : struct, IKernelField
    where TForce : struct, IForce
    where TObserver : struct, IObserver<T>
    where TTable : struct, ITable<Constant>
{
    [MethodImpl(Hot)]
    public void Step<TRows>(ref State<T> particle, TRows sums)
        where TRows : struct, IRows<T>
    {
        T entered = particle.Tau;
        T step = stepper.Plan(ref particle);
        if (T.Any(particle.Running()))
        {
            // The way to the first field is left out of the phase, where it would only cost digits.
            T coasted = T.Select(entered > 0, particle.Tau - entered, 0);
            Look(particle, out Glimpse<T> start);
            step = T.Select(step < 0, step, observer.Limit(start, step));
            Mask<T> taken = stepper.Advance(ref particle, step);
            Look(particle, out Glimpse<T> end);
            observer.Add(sums, coasted, T.Select(taken, step, 0), start, end);
        }
    }

    [MethodImpl(Inline)]
    public T Intensity<TRows>(TRows sums, int point)
        where TRows : struct, IRows<T> => observer.Intensity(sums, point);

    [MethodImpl(Hot)]
    private void Look(in State<T> particle, out Glimpse<T> glimpse)
    {
        FourVector<T> u = particle.A.Velocity();
        stepper.Chart.Dynamics.ForcesOn(particle.A, particle.X, u, out Forces<T> forces);
        glimpse = new() { A = particle.A, Rate = particle.A.Rate(forces.G), Gamma = u.Time(), W = forces.W };
    }
}
