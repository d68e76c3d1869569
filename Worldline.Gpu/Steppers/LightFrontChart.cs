namespace Worldline.Gpu;

/// <summary>
/// The chart for a lone laser, with its phase φ = t − z as the time. Every A is a null rotation, a boost along z and a rotation:
/// <code>
///     A = [[1, v], [0, 1]] [[√h, 0], [0, 1/√h]] K          h = 1/(γ − uz),  v = (ux − i uy) h
/// </code>
/// With a the acceleration in the rest frame of the first two factors, the motion is polynomial in these coordinates:
/// <code>
///     h′ = h² az      v′ = h² (ax − i ay)      τ′ = h      (x − iy)′ = v      (t + z)′ = h² + |v|²
/// </code>
/// K matters only to the spin. A stage costs a third of one in the <see cref="ExponentialChart{T, TField, TForce, TSpin}"/>.
/// </summary>
internal struct LightFrontChart<T, TField, TForce, TSpin>(Dynamics<T, TField, TForce, TSpin> dynamics)
    : IChart<T, LightFrontCoordinates<T, TField, TSpin>>
    where T : unmanaged, ILanes<T>, IReal<T>
    where TField : struct, ILoneLaser
    where TForce : struct, IForce
    where TSpin : ISwitch
{
    public static bool StepsInPhase => true;

    public void Look(in FourVector<T> x, in FourVector<T> u, ref Outlook<T> outlook) => dynamics.Field.Look(x, u, ref outlook);

    public readonly void Begin(in State<T> particle, ref LightFrontCoordinates<T, TField, TSpin> start)
    {
        start.H = 1 / particle.A.VelocityMinus();
        start.V = start.H * particle.A.VelocityAcross();
    }

    public void Rate(in State<T> particle, ref Stage<T, LightFrontCoordinates<T, TField, TSpin>> stage)
    {
        ref LightFrontCoordinates<T, TField, TSpin> slope = ref stage.Slope,
            rate = ref stage.Rate;
        T step = stage.Step;
        T h = T.MulAdd(step, slope.H, stage.Start.H);
        Complex<T> v = Complex<T>.MulAdd(step, slope.V, stage.Start.V);
        T inverse = 1 / h;
        var velocity = new FourVector<T>(T.MulAdd(h, h, v.Square()), 1, v.Re, -v.Im);
        var x = FourVector<T>.MulAdd(step, new(slope.Plus, stage.Node, slope.X, slope.Y), particle.X);

        dynamics.Sample(x, velocity, out Generator<T> field, out Generator<T> change);
        Generator<T> rest = TField.ToRest(field, h, inverse, v);
        Triple<T> e = rest.Electric();
        Triple<T> b = rest.Magnetic();
        T w = e.Dot(e);
        T damping = dynamics.Force.Damping(w);
        Triple<T> a = TForce.Recoils ? Triple<T>.MulAdd(damping, e.Cross(b), e) : e;
        a = TForce.HasDerivative ? Triple<T>.MulAdd(damping * inverse, TField.ToRest(change, h, inverse, v).Electric(), a) : a;

        rate.H = h * h * a.Z;
        rate.V = h * h * new Complex<T>(a.X, -a.Y);
        (rate.Plus, rate.X, rate.Y, rate.Tau) = (velocity.Plus, velocity.X, velocity.Y, h);
        rate.Radiated = damping * w * T.MulAdd(velocity.Plus, 0.5, 0.5);
        stage.W = w;
        if (TSpin.IsOn)
        {
            // The null rotation turns the rest frame by z × a on its own account, so K does the rest of (1 + anomaly) b.
            rate.Spin = Cayley<T>.Rate(
                step * slope.Spin,
                h * Triple<T>.MulAdd(dynamics.Anomaly, b, new(b.X + a.Y, b.Y - a.X, b.Z))
            );
        }
    }

    public readonly void End(
        in State<T> particle,
        in Stage<T, LightFrontCoordinates<T, TField, TSpin>> stage,
        in LightFrontCoordinates<T, TField, TSpin> slope,
        ref Move<T> move
    )
    {
        // The step's matrix is [[1, v1], [0, 1]] [[boost, 0], [0, 1/boost]] [[1, −v0], [0, 1]].
        T step = stage.Step;
        T boost = T.Sqrt(T.MulAdd(step * particle.A.VelocityMinus(), slope.H, 1));
        T inverse = 1 / boost;
        Complex<T> shear = Complex<T>.MulAdd(step * inverse, slope.V, (inverse - boost) * stage.Start.V);
        Spinor<T> a = particle.A;
        move.A = new(
            Complex<T>.MulAdd(shear, a.C, boost * a.A),
            Complex<T>.MulAdd(shear, a.D, boost * a.B),
            inverse * a.C,
            inverse * a.D
        );
        move.X = step * new FourVector<T>(slope.Plus, 1, slope.X, slope.Y);
        move.Tau = step * slope.Tau;
        move.Radiated = step * slope.Radiated;
        if (TSpin.IsOn)
        {
            // A rotation is fixed by its lower row, so the upper one need not be multiplied out.
            T root = T.Sqrt(stage.Start.H);
            var k = Spinor<T>.Rotation(root * a.C, root * a.D);
            Spinor<T> turn = k.Inverse() * Cayley<T>.Matrix(step * slope.Spin) * k;
            move.A *= Spinor<T>.Rotation(turn.C, turn.D);
        }
    }

    /// <summary>
    /// δv counts against the lowest γ that this h allows, which is the γ left when the pulse has passed. δh is an error of the
    /// boost √h, and leaves a δv of v δh/h behind. What is only rounding cannot be helped.
    /// </summary>
    public readonly T Size(
        in State<T> particle,
        in Stage<T, LightFrontCoordinates<T, TField, TSpin>> stage,
        in LightFrontCoordinates<T, TField, TSpin> slope,
        in LightFrontCoordinates<T, TField, TSpin> error
    )
    {
        T h = stage.Start.H;
        T rounding = 8 * Real.Epsilon<T>();
        T inH = T.Max(T.Abs(error.H) - rounding * T.Abs(slope.H), 0) / h;
        T inV = T.Max(error.V.Size() - rounding * slope.V.Size(), 0);
        T v = Complex<T>.MulAdd(0.5 * stage.Step, slope.V, stage.Start.V).Size();
        return T.Abs(stage.Step) * (0.5 * inH + T.MulAdd(inH, v, inV) / (1 + h) + (TSpin.IsOn ? error.Spin.Size() : 0));
    }
}
