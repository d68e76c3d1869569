namespace Worldline.Gpu;

/// <summary>Three Cartesian components in kernel code.</summary>
/// <typeparam name="T">The number.</typeparam>
/// <param name="x">The x component.</param>
/// <param name="y">The y component.</param>
/// <param name="z">The z component.</param>
[method: MethodImpl(Inline)]
public readonly struct Triple<T>(T x, T y, T z)
    where T : unmanaged, IReal<T>
{
    /// <summary>The x component.</summary>
    public readonly T X = x;

    /// <summary>The y component.</summary>
    public readonly T Y = y;

    /// <summary>The z component.</summary>
    public readonly T Z = z;

    /// <summary>The sum.</summary>
    [MethodImpl(Inline)]
    public static Triple<T> operator +(in Triple<T> a, in Triple<T> b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    /// <summary>The difference.</summary>
    [MethodImpl(Inline)]
    public static Triple<T> operator -(in Triple<T> a, in Triple<T> b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    /// <summary>A multiple.</summary>
    [MethodImpl(Inline)]
    public static Triple<T> operator *(T a, in Triple<T> b) => new(a * b.X, a * b.Y, a * b.Z);

    /// <summary>A multiple.</summary>
    [MethodImpl(Inline)]
    public static Triple<T> operator *(in Triple<T> a, T b) => b * a;

    /// <summary>A part.</summary>
    [MethodImpl(Inline)]
    public static Triple<T> operator /(in Triple<T> a, T b) => 1 / b * a;

    /// <summary>The negative.</summary>
    [MethodImpl(Inline)]
    public static Triple<T> operator -(in Triple<T> a) => new(-a.X, -a.Y, -a.Z);

    /// <summary>The scalar product.</summary>
    [MethodImpl(Inline)]
    public T Dot(in Triple<T> other) => T.MulAdd(X, other.X, T.MulAdd(Y, other.Y, Z * other.Z));

    /// <summary>The vector product.</summary>
    [MethodImpl(Inline)]
    public Triple<T> Cross(in Triple<T> other) =>
        new(T.MulAdd(-Z, other.Y, Y * other.Z), T.MulAdd(-X, other.Z, Z * other.X), T.MulAdd(-Y, other.X, X * other.Y));

    /// <summary>a b + c.</summary>
    [MethodImpl(Inline)]
    internal static Triple<T> MulAdd(T a, in Triple<T> b, in Triple<T> c) =>
        new(T.MulAdd(a, b.X, c.X), T.MulAdd(a, b.Y, c.Y), T.MulAdd(a, b.Z, c.Z));

    /// <summary>The sum of the components' sizes.</summary>
    [MethodImpl(Inline)]
    internal T Size() => T.Abs(X) + T.Abs(Y) + T.Abs(Z);
}
