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
    public static bool StepsInPhase => false;

    public void Look(in FourVector<T> x, in FourVector<T> u, ref Outlook<T> outlook) => dynamics.Field.Look(x, u, ref outlook);

    /// <summary>Θ starts at zero.</summary>
    public readonly void Begin(in State<T> particle, ref ExponentialCoordinates<T, TSpin> start) { }

    public void Rate(in State<T> particle, ref Stage<T, ExponentialCoordinates<T, TSpin>> stage)
    {
        ref ExponentialCoordinates<T, TSpin> slope = ref stage.Slope,
            rate = ref stage.Rate;
        var exponential = new Exponential<T>(stage.Step * slope.Theta);
        Spinor<T> a = exponential.Matrix() * particle.A;
        rate.X = a.Velocity();
        dynamics.ForcesOn(
            a,
            FourVector<T>.MulAdd(stage.Step, slope.X, particle.X),
            rate.X,
            out Generator<T> g,
            out Triple<T> precession,
            out T w,
            out T power
        );
        rate.Theta = exponential.RateFor(g);
        rate.Radiated = power * rate.X.Time();

        // Where the field along u all but cancels, a stage's rounding is magnified by γ. That must not count as a peak of χ.
        T blur = 128 * Real.Epsilon<T>() * rate.X.Time() * g.Size();
        T certain = T.Max(T.Sqrt(w) - blur, 0);
        stage.W = T.IsSingle ? certain * certain : w;
        if (TSpin.IsOn)
        {
            rate.Spin = Cayley<T>.Rate(stage.Step * slope.Spin, precession);
        }
    }

    public readonly void End(
        in State<T> particle,
        in Stage<T, ExponentialCoordinates<T, TSpin>> stage,
        in ExponentialCoordinates<T, TSpin> slope,
        ref Move<T> move
    )
    {
        Generator<T> theta = stage.Step * slope.Theta;
        move.A = new Exponential<T>(theta).Matrix() * particle.A;
        move.X = stage.Step * slope.X;
        move.Tau = stage.Step;
        move.Radiated = stage.Step * slope.Radiated;
        if (TSpin.IsOn)
        {
            move.A *= Cayley<T>.Matrix(stage.Step * slope.Spin);
        }
    }

    public readonly T Size(
        in State<T> particle,
        in Stage<T, ExponentialCoordinates<T, TSpin>> stage,
        in ExponentialCoordinates<T, TSpin> slope,
        in ExponentialCoordinates<T, TSpin> error
    )
    {
        // A particle that has gained energy may give it back, and then its error in the rest frame is what is left.
        // Of that, the part that is only rounding, magnified by γ, cannot be helped.
        T gamma = slope.X.Time();
        T inRest = particle.A.ToRest(error.Theta).Electric().Size() - 32 * Real.Epsilon<T>() * gamma * slope.Theta.Size();
        T size = T.Max(error.Theta.Size(), inRest / T.Min(gamma, particle.StartGamma)) + (TSpin.IsOn ? error.Spin.Size() : 0);

        T inPosition = T.Max(error.X.Size() - 16 * Real.Epsilon<T>() * slope.X.Size(), 0);

        // Beyond |z| = 1 the exponential's series does not hold.
        Mask<T> tooLong = stage.Step * stage.Step * slope.Theta.Squared().Size() > 1;
        return T.Select(tooLong, 1e6, T.Abs(stage.Step) * size + 0.5 * inPosition / gamma);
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

    public void Keep(in ExponentialCoordinates<T, TSpin> rate)
    {
        Theta = rate.Theta;
        X = rate.X;
        if (TSpin.IsOn)
        {
            Spin = rate.Spin;
        }
    }

    public void Feed(T factor, in ExponentialCoordinates<T, TSpin> rate)
    {
        Theta = Generator<T>.MulAdd(factor, rate.Theta, Theta);
        X = FourVector<T>.MulAdd(factor, rate.X, X);
        if (TSpin.IsOn)
        {
            Spin = Triple<T>.MulAdd(factor, rate.Spin, Spin);
        }
    }

    public void Gather(T factor, in ExponentialCoordinates<T, TSpin> rate) =>
        Radiated = T.MulAdd(factor, rate.Radiated, Radiated);
}
