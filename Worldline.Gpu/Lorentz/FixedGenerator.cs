namespace Worldline.Gpu;

/// <summary>A generator ½ (E + iB)·σ that is known before the kernel runs.</summary>
internal readonly struct FixedGenerator(Vector3D electric, Vector3D magnetic)
{
    private readonly Constant diagonalRe = electric.Z / 2;
    private readonly Constant diagonalIm = magnetic.Z / 2;
    private readonly Constant upperRe = (electric.X + magnetic.Y) / 2;
    private readonly Constant upperIm = (magnetic.X - electric.Y) / 2;
    private readonly Constant lowerRe = (electric.X - magnetic.Y) / 2;
    private readonly Constant lowerIm = (magnetic.X + electric.Y) / 2;

    [MethodImpl(Inline)]
    public Generator<T> Value<T>()
        where T : unmanaged, IReal<T> => new(new(diagonalRe, diagonalIm), new(upperRe, upperIm), new(lowerRe, lowerIm));

    /// <summary>Adds a complex multiple of this generator to a sum.</summary>
    [MethodImpl(Hot)]
    public void AddTo<T>(ref Generator<T> sum, in Complex<T> factor)
        where T : unmanaged, IReal<T>
    {
        T opposite = -factor.Im;
        sum = new(
            MulAdd(diagonalRe, diagonalIm, factor, opposite, sum.Diagonal),
            MulAdd(upperRe, upperIm, factor, opposite, sum.Upper),
            MulAdd(lowerRe, lowerIm, factor, opposite, sum.Lower)
        );
    }

    [MethodImpl(Inline)]
    private static Complex<T> MulAdd<T>(Constant re, Constant im, in Complex<T> factor, T opposite, in Complex<T> sum)
        where T : unmanaged, IReal<T> =>
        new(T.MulAdd(re, factor.Re, T.MulAdd(im, opposite, sum.Re)), T.MulAdd(re, factor.Im, T.MulAdd(im, factor.Re, sum.Im)));
}
