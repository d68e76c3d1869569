namespace Worldline.Gpu;

/// <summary>What acts on a particle at one point, for a stepper that works in the lab.</summary>
internal struct Forces<T>
    where T : unmanaged, IReal<T>
{
    /// <summary>The square of the electric field in the rest frame.</summary>
    public T W;

    // G is held entry by entry: ILGPU would keep a struct with a generator in it in local memory.
    public Complex<T> Diagonal;
    public Complex<T> Upper;
    public Complex<T> Lower;

    /// <summary>How the spin turns within the rest frame that G carries along: dζ/dτ = ζ × Precession.</summary>
    public Triple<T> Precession;

    /// <summary>The radiated energy per lab time, τ0 g w.</summary>
    public T Power;

    /// <summary>The effective field: dA/dτ = G A.</summary>
    public readonly Generator<T> G => new(Diagonal, Upper, Lower);
}

/// <summary>
/// A field, a force and a species. With e + ib the field in the rest frame and a the anomaly, the equation of motion there is
/// <code>
///     acceleration = e + τ0 g e × b + τ0 ė          dζ/dτ = ζ × (1 + a) b
/// </code>
/// </summary>
internal struct Dynamics<T, TField, TForce, TSpin>(TField field, TForce force, Constant anomaly)
    where T : unmanaged, ILanes<T>, IReal<T>
    where TField : struct, IKernelField
    where TForce : struct, IForce
    where TSpin : ISwitch
{
    public TField Field = field;
    public TForce Force = force;
    public Constant Anomaly = anomaly;

    /// <summary>The field M, and Ṁ = u·∂M if the force needs it.</summary>
    [MethodImpl(Inline)]
    public void Sample(in FourVector<T> x, in FourVector<T> u, out Generator<T> m, out Generator<T> change)
    {
        if (TForce.HasDerivative)
        {
            var moving = new FourVector<Dual<T>>(new(x.Plus, u.Plus), new(x.Minus, u.Minus), new(x.X, u.X), new(x.Y, u.Y));
            Field.At(moving, out Generator<Dual<T>> both);
            m = new(Value(both.Diagonal), Value(both.Upper), Value(both.Lower));
            change = new(Slope(both.Diagonal), Slope(both.Upper), Slope(both.Lower));
        }
        else
        {
            Field.At(x, out m);
            change = default;
        }
    }

    /// <summary>G = M + τ0 Ṁ + the boost by τ0 g e × b. Since τ0 Ṁ also turns the rest frame, the spin is turned back.</summary>
    [MethodImpl(Hot)]
    public void ForcesOn(in Spinor<T> a, in FourVector<T> x, in FourVector<T> u, out Forces<T> forces)
    {
        Sample(x, u, out Generator<T> m, out Generator<T> change);
        Generator<T> rest = a.ToRest(m);
        Triple<T> e = rest.Electric();
        Triple<T> b = rest.Magnetic();
        forces.W = e.Dot(e);
        T damping = Force.Damping(forces.W);
        forces.Power = damping * forces.W;
        Generator<T> g = TForce.Recoils ? m + a.ToLab(Generator<T>.Boost(damping * e.Cross(b))) : m;
        forces.Precession = TSpin.IsOn ? (T)Anomaly * b : default;
        if (TForce.HasDerivative)
        {
            g = Generator<T>.MulAdd(damping, change, g);
            forces.Precession = TSpin.IsOn ? Triple<T>.MulAdd(-damping, a.ToRest(change).Magnetic(), forces.Precession) : default;
        }

        forces.Diagonal = g.Diagonal;
        forces.Upper = g.Upper;
        forces.Lower = g.Lower;
    }

    [MethodImpl(Inline)]
    private static Complex<T> Value(in Complex<Dual<T>> z) => new(z.Re.Value, z.Im.Value);

    [MethodImpl(Inline)]
    private static Complex<T> Slope(in Complex<Dual<T>> z) => new(z.Re.Slope, z.Im.Slope);
}
