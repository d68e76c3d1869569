namespace Worldline.Gpu;

/// <summary>
/// The exponential map at Θ, with Θ² = z². Everything is a series in z², so null fields need no branch.
/// It is good to rounding for |z²| ≤ 1.
/// </summary>
internal readonly struct Exponential<T>
    where T : unmanaged, ILanes<T>, IReal<T>
{
    private readonly Generator<T> theta;
    private readonly Complex<T> squared;

    // sinh z / z, and (cosh z − sinh z / z)/z².
    private readonly Complex<T> sinhc;
    private readonly Complex<T> excess;

    [MethodImpl(Hot)]
    public Exponential(in Generator<T> theta)
    {
        this.theta = theta;
        squared = theta.Squared();
        sinhc = Series(
            squared,
            1.0 / 39916800,
            1.0 / 6227020800,
            1.0 / 1307674368000,
            1.0 / 355687428096000,
            default,
            T.IsSingle
        );
        sinhc = 1 + squared * Series(squared, 1.0 / 6, 1.0 / 120, 1.0 / 5040, 1.0 / 362880, sinhc, false);
        excess = Series(
            squared,
            12.0 / 6227020800,
            14.0 / 1307674368000,
            16.0 / 355687428096000,
            18 / 1.21645100408832e17,
            default,
            T.IsSingle
        );
        excess = 1.0 / 3 + squared * Series(squared, 4.0 / 120, 6.0 / 5040, 8.0 / 362880, 10.0 / 39916800, excess, false);
    }

    /// <summary>exp Θ of any size, by halving Θ and squaring the result.</summary>
    [MethodImpl(Hot)]
    public static Spinor<T> OfAnySize(in Generator<T> theta)
    {
        T halvings = T.Min(T.Floor(0.5 * T.Exponent(T.Max(theta.Squared().Size(), 0.25)) + 1), 60);
        halvings = T.Max(halvings, 0);
        Spinor<T> result = new Exponential<T>(T.PowerOfTwo(-halvings) * theta).Matrix();
        for (int i = 0; i < 60 && T.Any(halvings > 0); i++)
        {
            result = Spinor<T>.Select(halvings > 0, result * result, result);
            halvings -= 1;
        }

        return result;
    }

    /// <summary>exp Θ = cosh z + (sinh z / z) Θ.</summary>
    [MethodImpl(Hot)]
    public Spinor<T> Matrix()
    {
        Complex<T> cosh = Complex<T>.MulAdd(squared, excess, sinhc);
        Complex<T> boost = sinhc * theta.Diagonal;
        return new(cosh + boost, sinhc * theta.Upper, sinhc * theta.Lower, cosh - boost);
    }

    /// <summary>The Θ̇ for which exp Θ changes by G: G − ½[Θ,G] + (z coth z − 1)/(4z²) [Θ,[Θ,G]].</summary>
    [MethodImpl(Hot)]
    public Generator<T> RateFor(in Generator<T> g)
    {
        Generator<T> once = theta.HalfCommutator(g);
        Complex<T> weight = 1 / sinhc.Square() * (excess * sinhc.Conjugate());
        return Generator<T>.MulAdd(weight, theta.HalfCommutator(once), Generator<T>.MulAdd((T)(-1), once, g));
    }

    /// <summary>c0 + c1 x + c2 x² + c3 x³ + higher x⁴, or just c0 where the rest is below rounding.</summary>
    [MethodImpl(Hot)]
    private static Complex<T> Series(in Complex<T> x, T c0, T c1, T c2, T c3, in Complex<T> higher, bool firstOnly) =>
        firstOnly ? new(c0, 0) : c0 + x * (c1 + x * (c2 + x * (c3 + x * higher)));
}
