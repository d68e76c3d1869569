namespace Worldline.Gpu;

/// <summary>
/// An element of sl(2,C): ½ (E + iB)·σ = [[Diagonal, Upper], [Lower, −Diagonal]].
/// A wave along +z has only <see cref="Upper"/> = Ex − iEy, and one along −z only <see cref="Lower"/> = Ex + iEy.
/// </summary>
[method: MethodImpl(Inline)]
internal readonly struct Generator<T>(in Complex<T> diagonal, in Complex<T> upper, in Complex<T> lower)
    where T : unmanaged, IReal<T>
{
    public readonly Complex<T> Diagonal = diagonal;
    public readonly Complex<T> Upper = upper;
    public readonly Complex<T> Lower = lower;

    [MethodImpl(Inline)]
    public static Generator<T> operator +(in Generator<T> a, in Generator<T> b) =>
        new(a.Diagonal + b.Diagonal, a.Upper + b.Upper, a.Lower + b.Lower);

    [MethodImpl(Inline)]
    public static Generator<T> operator *(T a, in Generator<T> b) => new(a * b.Diagonal, a * b.Upper, a * b.Lower);

    /// <summary>a b + c.</summary>
    [MethodImpl(Inline)]
    public static Generator<T> MulAdd(T a, in Generator<T> b, in Generator<T> c) =>
        new(
            Complex<T>.MulAdd(a, b.Diagonal, c.Diagonal),
            Complex<T>.MulAdd(a, b.Upper, c.Upper),
            Complex<T>.MulAdd(a, b.Lower, c.Lower)
        );

    /// <inheritdoc cref="MulAdd(T, in Generator{T}, in Generator{T})"/>
    [MethodImpl(Hot)]
    public static Generator<T> MulAdd(in Complex<T> a, in Generator<T> b, in Generator<T> c) =>
        new(
            Complex<T>.MulAdd(a, b.Diagonal, c.Diagonal),
            Complex<T>.MulAdd(a, b.Upper, c.Upper),
            Complex<T>.MulAdd(a, b.Lower, c.Lower)
        );

    /// <summary>½ a·σ, which accelerates by a.</summary>
    [MethodImpl(Inline)]
    public static Generator<T> Boost(in Triple<T> a) =>
        new(new(0.5 * a.Z, 0), new(0.5 * a.X, -0.5 * a.Y), new(0.5 * a.X, 0.5 * a.Y));

    /// <summary>½ i Ω·σ, under which a vector ζ changes by ζ × Ω.</summary>
    [MethodImpl(Inline)]
    public static Generator<T> Rotation(in Triple<T> omega) =>
        new(new(0, 0.5 * omega.Z), new(0.5 * omega.Y, 0.5 * omega.X), new(-0.5 * omega.Y, 0.5 * omega.X));

    [MethodImpl(Inline)]
    public Triple<T> Electric() => new(Upper.Re + Lower.Re, Lower.Im - Upper.Im, Diagonal.Re + Diagonal.Re);

    [MethodImpl(Inline)]
    public Triple<T> Magnetic() => new(Upper.Im + Lower.Im, Upper.Re - Lower.Re, Diagonal.Im + Diagonal.Im);

    /// <summary>The number z² that this matrix's square is. Zero for a null field.</summary>
    [MethodImpl(Inline)]
    public Complex<T> Squared() => Complex<T>.MulAdd(Diagonal, Diagonal, Upper * Lower);

    /// <summary>½ [this, other].</summary>
    [MethodImpl(Hot)]
    public Generator<T> HalfCommutator(in Generator<T> other) =>
        new(
            (T)0.5 * (Upper * other.Lower - other.Upper * Lower),
            Diagonal * other.Upper - other.Diagonal * Upper,
            Lower * other.Diagonal - other.Lower * Diagonal
        );

    [MethodImpl(Inline)]
    public T Size() => Diagonal.Size() + Upper.Size() + Lower.Size();
}
