namespace Worldline.Gpu;

/// <summary>The outcome of a comparison, for each of the particles that a number stands for.</summary>
/// <typeparam name="T">The number.</typeparam>
public readonly struct Mask<T>
    where T : unmanaged, IReal<T>
{
    /// <summary>Zero where false.</summary>
    internal readonly T Bits;

    [MethodImpl(Inline)]
    internal Mask(T bits) => Bits = bits;

    internal static Mask<T> True
    {
        [MethodImpl(Inline)]
        get => (T)0 < 1;
    }

    /// <summary>Both.</summary>
    [MethodImpl(Inline)]
    public static Mask<T> operator &(Mask<T> a, Mask<T> b) => new(T.Select(a, b.Bits, 0));

    /// <summary>Either.</summary>
    [MethodImpl(Inline)]
    public static Mask<T> operator |(Mask<T> a, Mask<T> b) => new(T.Select(a, a.Bits, b.Bits));

    /// <summary>The opposite.</summary>
    [MethodImpl(Inline)]
    public static Mask<T> operator !(Mask<T> a) => new(T.Select(a, 0, True.Bits));
}
