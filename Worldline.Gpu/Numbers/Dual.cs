namespace Worldline.Gpu;

/// <summary>A number with its derivative along the worldline. A field evaluated on these gives Ḟ = u·∂F exactly.</summary>
[method: MethodImpl(Inline)]
internal readonly struct Dual<T>(T value, T slope) : IReal<Dual<T>>
    where T : unmanaged, IReal<T>
{
    public readonly T Value = value;
    public readonly T Slope = slope;

    public static bool IsSingle
    {
        [MethodImpl(Inline)]
        get => T.IsSingle;
    }

    [MethodImpl(Inline)]
    public static implicit operator Dual<T>(double value) => new(value, 0);

    [MethodImpl(Inline)]
    public static implicit operator Dual<T>(Constant value) => new(value, 0);

    [MethodImpl(Inline)]
    public static Dual<T> operator +(Dual<T> a, Dual<T> b) => new(a.Value + b.Value, a.Slope + b.Slope);

    [MethodImpl(Inline)]
    public static Dual<T> operator -(Dual<T> a, Dual<T> b) => new(a.Value - b.Value, a.Slope - b.Slope);

    [MethodImpl(Inline)]
    public static Dual<T> operator -(Dual<T> a) => new(-a.Value, -a.Slope);

    [MethodImpl(Inline)]
    public static Dual<T> operator *(Dual<T> a, Dual<T> b) =>
        new(a.Value * b.Value, T.MulAdd(a.Value, b.Slope, a.Slope * b.Value));

    [MethodImpl(Inline)]
    public static Dual<T> operator *(double a, Dual<T> b) => new(a * b.Value, a * b.Slope);

    [MethodImpl(Inline)]
    public static Dual<T> operator *(Constant a, Dual<T> b) => new(a * b.Value, a * b.Slope);

    [MethodImpl(Inline)]
    public static Dual<T> operator /(Dual<T> a, Dual<T> b)
    {
        T inverse = 1 / b.Value;
        T quotient = a.Value * inverse;
        return new(quotient, (a.Slope - quotient * b.Slope) * inverse);
    }

    [MethodImpl(Inline)]
    public static Mask<Dual<T>> operator <(Dual<T> a, Dual<T> b) => new(new((a.Value < b.Value).Bits, 0));

    [MethodImpl(Inline)]
    public static Mask<Dual<T>> operator >(Dual<T> a, Dual<T> b) => b < a;

    [MethodImpl(Inline)]
    public static Dual<T> MulAdd(Dual<T> a, Dual<T> b, Dual<T> c) =>
        new(T.MulAdd(a.Value, b.Value, c.Value), T.MulAdd(a.Value, b.Slope, T.MulAdd(a.Slope, b.Value, c.Slope)));

    [MethodImpl(Inline)]
    public static Dual<T> MulAdd(Constant a, Dual<T> b, Dual<T> c) =>
        new(T.MulAdd(a, b.Value, c.Value), T.MulAdd(a, b.Slope, c.Slope));

    [MethodImpl(Inline)]
    public static Dual<T> Select(Mask<Dual<T>> mask, Dual<T> whenTrue, Dual<T> whenFalse)
    {
        var chosen = new Mask<T>(mask.Bits.Value);
        return new(T.Select(chosen, whenTrue.Value, whenFalse.Value), T.Select(chosen, whenTrue.Slope, whenFalse.Slope));
    }

    [MethodImpl(Inline)]
    public static Dual<T> Abs(Dual<T> x) => new(T.Abs(x.Value), T.Select(x.Value < 0, -x.Slope, x.Slope));

    /// <summary>At zero, as on the axis of √(x² + y²), the slope is taken as zero.</summary>
    [MethodImpl(Inline)]
    public static Dual<T> Sqrt(Dual<T> x)
    {
        T root = T.Sqrt(x.Value);
        return new(root, T.Select(root > 0, 0.5 * x.Slope / root, 0));
    }

    [MethodImpl(Inline)]
    public static Dual<T> Exp(Dual<T> x)
    {
        T exp = T.Exp(x.Value);
        return new(exp, exp * x.Slope);
    }

    [MethodImpl(Inline)]
    public static Dual<T> Log(Dual<T> x) => new(T.Log(x.Value), x.Slope / x.Value);

    [MethodImpl(Inline)]
    public static void SinCos(Dual<T> x, out Dual<T> sin, out Dual<T> cos)
    {
        T.SinCos(x.Value, out T s, out T c);
        sin = new(s, c * x.Slope);
        cos = new(c, -(s * x.Slope));
    }
}
