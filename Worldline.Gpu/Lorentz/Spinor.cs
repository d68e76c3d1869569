namespace Worldline.Gpu;

/// <summary>
/// A matrix [[A, B], [C, D]] of SL(2,C): a Lorentz transformation. It takes a particle at rest to U = this × this†.
/// </summary>
[method: MethodImpl(Inline)]
internal readonly struct Spinor<T>(in Complex<T> a, in Complex<T> b, in Complex<T> c, in Complex<T> d)
    where T : unmanaged, IReal<T>
{
    public readonly Complex<T> A = a;
    public readonly Complex<T> B = b;
    public readonly Complex<T> C = c;
    public readonly Complex<T> D = d;

    [MethodImpl(Hot)]
    public static Spinor<T> operator *(in Spinor<T> m, in Spinor<T> n) =>
        new(
            Complex<T>.MulAdd(m.A, n.A, m.B * n.C),
            Complex<T>.MulAdd(m.A, n.B, m.B * n.D),
            Complex<T>.MulAdd(m.C, n.A, m.D * n.C),
            Complex<T>.MulAdd(m.C, n.B, m.D * n.D)
        );

    [MethodImpl(Inline)]
    public static Spinor<T> Select(Mask<T> mask, in Spinor<T> m, in Spinor<T> n) =>
        new(
            Complex<T>.Select(mask, m.A, n.A),
            Complex<T>.Select(mask, m.B, n.B),
            Complex<T>.Select(mask, m.C, n.C),
            Complex<T>.Select(mask, m.D, n.D)
        );

    /// <summary>The rotation whose lower row is (c, d), with |c|² + |d|² = 1.</summary>
    [MethodImpl(Inline)]
    public static Spinor<T> Rotation(in Complex<T> c, in Complex<T> d) => new(d.Conjugate(), -c.Conjugate(), c, d);

    [MethodImpl(Inline)]
    public Spinor<T> Inverse() => new(D, -B, -C, A);

    [MethodImpl(Inline)]
    public Complex<T> Determinant() => A * D - B * C;

    /// <summary>γ − uz, as a sum of squares that cannot cancel.</summary>
    [MethodImpl(Inline)]
    public T VelocityMinus() => C.Square() + D.Square();

    /// <summary>ux − i uy.</summary>
    [MethodImpl(Inline)]
    public Complex<T> VelocityAcross() => Complex<T>.MulAdd(A, C.Conjugate(), B * D.Conjugate());

    [MethodImpl(Inline)]
    public FourVector<T> Velocity()
    {
        Complex<T> across = VelocityAcross();
        return new(A.Square() + B.Square(), VelocityMinus(), across.Re, -across.Im);
    }

    /// <summary>g × this.</summary>
    [MethodImpl(Inline)]
    public Spinor<T> Rate(in Generator<T> g) => new Spinor<T>(g.Diagonal, g.Upper, g.Lower, -g.Diagonal) * this;

    /// <summary>this × g × this⁻¹: a generator of the rest frame, seen from the lab.</summary>
    [MethodImpl(Hot)]
    public Generator<T> ToLab(in Generator<T> g)
    {
        Spinor<T> half = Inverse().Rate(g);
        return new(
            Complex<T>.MulAdd(A, half.A, B * half.C),
            Complex<T>.MulAdd(A, half.B, B * half.D),
            Complex<T>.MulAdd(C, half.A, D * half.C)
        );
    }

    /// <summary>this⁻¹ × g × this: a field of the lab, seen from the rest frame.</summary>
    [MethodImpl(Inline)]
    public Generator<T> ToRest(in Generator<T> g) => Inverse().ToLab(g);
}
