namespace Worldline.Gpu;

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

    /// <summary>
    /// dA/dτ = G A, with G = M + τ0 Ṁ + the boost by τ0 g e × b. In the rest frame that G carries along, dζ/dτ = ζ × precession.
    /// w is e², and the power τ0 g w.
    /// </summary>
    [MethodImpl(Hot)]
    public void ForcesOn(
        in Spinor<T> a,
        in FourVector<T> x,
        in FourVector<T> u,
        out Generator<T> g,
        out Triple<T> precession,
        out T w,
        out T power
    )
    {
        Sample(x, u, out Generator<T> m, out Generator<T> change);
        Generator<T> rest = a.ToRest(m);
        Triple<T> e = rest.Electric();
        Triple<T> b = rest.Magnetic();
        w = e.Dot(e);
        T damping = Force.Damping(w);
        power = damping * w;
        g = TForce.Recoils ? m + a.ToLab(Generator<T>.Boost(damping * e.Cross(b))) : m;
        precession = TSpin.IsOn ? (T)Anomaly * b : default;
        if (TForce.HasDerivative)
        {
            g = Generator<T>.MulAdd(damping, change, g);
            precession = TSpin.IsOn ? Triple<T>.MulAdd(-damping, a.ToRest(change).Magnetic(), precession) : default;
        }
    }

    [MethodImpl(Inline)]
    private static Complex<T> Value(in Complex<Dual<T>> z) => new(z.Re.Value, z.Im.Value);

    [MethodImpl(Inline)]
    private static Complex<T> Slope(in Complex<Dual<T>> z) => new(z.Re.Slope, z.Im.Slope);
}
