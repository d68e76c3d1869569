namespace Worldline.Gpu;

[method: MethodImpl(Inline)]
internal readonly struct Complex<T>(T re, T im)
    where T : unmanaged, IReal<T>
{
    public readonly T Re = re;
    public readonly T Im = im;

    [MethodImpl(Inline)]
    public static Complex<T> operator +(in Complex<T> a, in Complex<T> b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(Inline)]
    public static Complex<T> operator +(T a, in Complex<T> b) => new(a + b.Re, b.Im);

    [MethodImpl(Inline)]
    public static Complex<T> operator -(in Complex<T> a, in Complex<T> b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(Inline)]
    public static Complex<T> operator -(in Complex<T> a) => new(-a.Re, -a.Im);

    [MethodImpl(Inline)]
    public static Complex<T> operator *(T a, in Complex<T> b) => new(a * b.Re, a * b.Im);

    [MethodImpl(Inline)]
    public static Complex<T> operator *(Constant a, in Complex<T> b) => new(a * b.Re, a * b.Im);

    [MethodImpl(Inline)]
    public static Complex<T> operator *(in Complex<T> a, in Complex<T> b) =>
        new(T.MulAdd(-a.Im, b.Im, a.Re * b.Re), T.MulAdd(a.Im, b.Re, a.Re * b.Im));

    /// <summary>a b + c.</summary>
    [MethodImpl(Inline)]
    public static Complex<T> MulAdd(in Complex<T> a, in Complex<T> b, in Complex<T> c) =>
        new(T.MulAdd(-a.Im, b.Im, T.MulAdd(a.Re, b.Re, c.Re)), T.MulAdd(a.Im, b.Re, T.MulAdd(a.Re, b.Im, c.Im)));

    /// <inheritdoc cref="MulAdd(in Complex{T}, in Complex{T}, in Complex{T})"/>
    [MethodImpl(Inline)]
    public static Complex<T> MulAdd(T a, in Complex<T> b, in Complex<T> c) =>
        new(T.MulAdd(a, b.Re, c.Re), T.MulAdd(a, b.Im, c.Im));

    /// <summary>exp(i angle).</summary>
    [MethodImpl(Inline)]
    public static Complex<T> Turn(T angle)
    {
        T.SinCos(angle, out T sin, out T cos);
        return new(cos, sin);
    }

    [MethodImpl(Inline)]
    public static Complex<T> Select(Mask<T> mask, in Complex<T> a, in Complex<T> b) =>
        new(T.Select(mask, a.Re, b.Re), T.Select(mask, a.Im, b.Im));

    [MethodImpl(Inline)]
    public Complex<T> Conjugate() => new(Re, -Im);

    /// <summary>|z|².</summary>
    [MethodImpl(Inline)]
    public T Square() => T.MulAdd(Re, Re, Im * Im);

    /// <summary>|Re| + |Im|, a cheap size that keeps a NaN.</summary>
    [MethodImpl(Inline)]
    public T Size() => T.Abs(Re) + T.Abs(Im);
}
