namespace Worldline.Gpu;

/// <summary>A four-vector on the light front: t + z, t − z, x and y.</summary>
[method: MethodImpl(Inline)]
internal readonly struct FourVector<T>(T plus, T minus, T x, T y)
    where T : unmanaged, IReal<T>
{
    public readonly T Plus = plus;
    public readonly T Minus = minus;
    public readonly T X = x;
    public readonly T Y = y;

    [MethodImpl(Inline)]
    public static FourVector<T> operator +(in FourVector<T> a, in FourVector<T> b) =>
        new(a.Plus + b.Plus, a.Minus + b.Minus, a.X + b.X, a.Y + b.Y);

    [MethodImpl(Inline)]
    public static FourVector<T> operator *(T a, in FourVector<T> b) => new(a * b.Plus, a * b.Minus, a * b.X, a * b.Y);

    /// <summary>a b + c.</summary>
    [MethodImpl(Inline)]
    public static FourVector<T> MulAdd(T a, in FourVector<T> b, in FourVector<T> c) =>
        new(T.MulAdd(a, b.Plus, c.Plus), T.MulAdd(a, b.Minus, c.Minus), T.MulAdd(a, b.X, c.X), T.MulAdd(a, b.Y, c.Y));

    [MethodImpl(Inline)]
    public static FourVector<T> Select(Mask<T> mask, in FourVector<T> a, in FourVector<T> b) =>
        new(T.Select(mask, a.Plus, b.Plus), T.Select(mask, a.Minus, b.Minus), T.Select(mask, a.X, b.X), T.Select(mask, a.Y, b.Y));

    [MethodImpl(Inline)]
    public T Time() => 0.5 * (Plus + Minus);

    [MethodImpl(Inline)]
    public T Z() => 0.5 * (Plus - Minus);

    /// <summary>The sum of the components' sizes.</summary>
    [MethodImpl(Inline)]
    public T Size() => T.Abs(Plus) + T.Abs(Minus) + T.Abs(X) + T.Abs(Y);
}
