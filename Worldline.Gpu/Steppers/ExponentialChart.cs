namespace Worldline.Gpu;

/// <summary>
/// The chart for any field, in proper time: the method of Munthe-Kaas, Appl. Numer. Math. 29, 115 (1999).
/// <code>
///     A = exp(Θ) A0 K          Θ̇ = dexp⁻¹(G)          ẋ = u
/// </code>
/// K is the spin's anomalous rotation. Without radiation, Θ = Mτ is exact in a uniform field.
/// </summary>
internal struct ExponentialChart<T, TField, TForce, TSpin>(Dynamics<T, TField, TForce, TSpin> dynamics)
    : IChart<T, ExponentialCoordinates<T, TSpin>>
    where T : unmanaged, ILanes<T>, IReal<T>
    where TField : struct, IKernelField
    where TForce : struct, IForce
    where TSpin : ISwitch
{
    public Dynamics<T, TField, TForce, TSpin> Dynamics = dynamics;

    public static bool StepsInPhase => false;

    [MethodImpl(Inline)]
    public void Look(in FourVector<T> x, in FourVector<T> u, ref Outlook<T> outlook) => Dynamics.Field.Look(x, u, ref outlook);

    [MethodImpl(Inline)]
    public readonly void Begin(in State<T> particle, out ExponentialCoordinates<T, TSpin> start) => start = default;

    [MethodImpl(Hot)]
    public T Rate(
        in State<T> particle,
        in ExponentialCoordinates<T, TSpin> start,
        in ExponentialCoordinates<T, TSpin> slope,
        T step,
        T node,
        out ExponentialCoordinates<T, TSpin> rate)
    {
        var exponential = new Exponential<T>(step * slope.Theta);
        Spinor<T> a = exponential.Matrix() * particle.A;
        rate.X = a.Velocity();
        Dynamics.ForcesOn(a, FourVector<T>.MulAdd(step, slope.X, particle.X), rate.X, out Forces<T> forces);
        rate.Theta = exponential.RateFor(forces.G);
        rate.Radiated = forces.Power * rate.X.Time();
        rate.Spin = TSpin.IsOn ? Cayley<T>.Rate(step * slope.Spin, forces.Precession) : default;
        return forces.W;
    }

    [MethodImpl(Hot)]
    public readonly T End(
        in State<T> particle,
        in ExponentialCoordinates<T, TSpin> start,
        in ExponentialCoordinates<T, TSpin> slope,
        in ExponentialCoordinates<T, TSpin> error,
        T step,
        ref Move<T> move)
    {
        Generator<T> theta = step * slope.Theta;
        move.A = new Exponential<T>(theta).Matrix() * particle.A;
        move.X = step * slope.X;
        move.Tau = step;
        move.Radiated = step * slope.Radiated;

        // A particle that has gained energy may give it back, and then its error in the rest frame is what is left.
        // Of that, the part that is only rounding, magnified by γ, cannot be helped.
        T gamma = slope.X.Time();
        T inRest = particle.A.ToRest(error.Theta).Electric().Size() - 32 * Real.Epsilon<T>() * gamma * slope.Theta.Size();
        T size = T.Abs(step) * T.Max(error.Theta.Size(), inRest / T.Min(gamma, particle.StartGamma)) + 0.5 * error.X.Size() / gamma;
        if (TSpin.IsOn)
        {
            move.A *= Cayley<T>.Matrix(step * slope.Spin);
            size += T.Abs(step) * error.Spin.Size();
        }

        return T.Select(theta.Squared().Size() > 1, Real.Huge, size);
    }
}

/// <summary>The coordinates of <see cref="ExponentialChart{T, TField, TForce, TSpin}"/>.</summary>
internal struct ExponentialCoordinates<T, TSpin> : ICoordinates<T, ExponentialCoordinates<T, TSpin>>
    where T : unmanaged, ILanes<T>, IReal<T>
    where TSpin : ISwitch
{
    public Generator<T> Theta;
    public FourVector<T> X;
    public T Radiated;
    public Triple<T> Spin;

    [MethodImpl(Inline)]
    public void Keep(in ExponentialCoordinates<T, TSpin> rate)
    {
        Theta = rate.Theta;
        X = rate.X;
        if (TSpin.IsOn)
        {
            Spin = rate.Spin;
        }
    }

    [MethodImpl(Hot)]
    public void Feed(T factor, in ExponentialCoordinates<T, TSpin> rate)
    {
        Theta = Generator<T>.MulAdd(factor, rate.Theta, Theta);
        X = FourVector<T>.MulAdd(factor, rate.X, X);
        if (TSpin.IsOn)
        {
            Spin = Triple<T>.MulAdd(factor, rate.Spin, Spin);
        }
    }

    [MethodImpl(Inline)]
    public void Add(T factor, in ExponentialCoordinates<T, TSpin> rate)
    {
        Feed(factor, rate);
        Radiated = T.MulAdd(factor, rate.Radiated, Radiated);
    }
}
