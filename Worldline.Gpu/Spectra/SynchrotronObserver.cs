namespace Worldline.Gpu;

/// <summary>
/// The spectrum over all angles in the locally constant field approximation. With f = E/(γmc²) and ξ = 2f/(3χ(1 − f)),
/// <code>
///     dW/(dE dτ) = (√3/2π) (τ0/λc²) f [∫_ξ^∞ K_{5/3} + f² K_{2/3}(ξ)/(1 − f)]
/// </code>
/// For a classical force, f is zero within ξ's denominator and the bracket. The table holds each point's E/mc² from an index on.
/// </summary>
internal struct SynchrotronObserver<T, TTable>(
    TTable table,
    long first,
    long points,
    Chebyshev tail,
    Chebyshev bessel,
    Constant comptonLength,
    long quantum
) : IObserver<T>
    where T : unmanaged, ILanes<T>, IReal<T>
    where TTable : struct, ITable<Constant>
{
    /// <summary>γ may change by a twentieth, which keeps the trapezium rule within 1e-3.</summary>
    [MethodImpl(Hot)]
    public readonly T Limit(in Glimpse<T> start, T step)
    {
        static T Dot(in Complex<T> a, in Complex<T> b) => T.MulAdd(a.Re, b.Re, a.Im * b.Im);
        T gain =
            Dot(start.A.A, start.Rate.A)
            + Dot(start.A.B, start.Rate.B)
            + Dot(start.A.C, start.Rate.C)
            + Dot(start.A.D, start.Rate.D);
        return T.Min(step, 0.05 * start.Gamma / (T.Abs(gain) + Real.Tiny));
    }

    [MethodImpl(Hot)]
    public void Add<TRows>(TRows sums, T coasted, T tau, in FourVector<T> shift, in Glimpse<T> start, in Glimpse<T> end)
        where TRows : struct, IRows<T>
    {
        for (int side = 0; side < 2; side++)
        {
            T perGamma = 1 / (side == 0 ? start.Gamma : end.Gamma);
            T perChi = 2.0 / 3 / (comptonLength * T.Sqrt(side == 0 ? start.W : end.W) + Real.Tiny);
            for (int point = 0; point < (int)points; point++)
            {
                T f = table[(int)first + point] * perGamma;
                T left = quantum != 0 ? 1 - f : 1;
                T xi = f * perChi / left;

                // Beyond ξ = 60 the spectrum is below 1e-26 of its peak.
                Mask<T> shines = xi > 0 & xi < 60 & T.Abs(tau) > 0;
                if (T.Any(shines))
                {
                    sums[point] += T.Select(shines, 0.5 * tau * f * Bracket(T.Select(shines, xi, 1), f * f / left), 0);
                }
            }
        }
    }

    [MethodImpl(Inline)]
    public readonly T Intensity<TRows>(TRows sums, int point)
        where TRows : struct, IRows<T> => sums[point];

    [MethodImpl(Hot)]
    private T Bracket(T xi, T recoil)
    {
        T r = T.Exp(1.0 / 3 * T.Log(xi));
        T t = r / (1 + r);
        T series = tail.At(table, t);
        if (quantum != 0)
        {
            series = T.MulAdd(recoil, bessel.At(table, t), series);
        }

        return T.Exp(-xi) * T.Sqrt(1 + r) / (r * r) * series;
    }
}

/// <summary>
/// With r = ξ^⅓, both Bessel terms are exp(−ξ) √(1 + r)/r² times a smooth function of t = r/(1 + r).
/// The series are good to 1e-5.
/// </summary>
internal static class SynchrotronSeries
{
    public static double[] Tail { get; } = Fit(Macdonald.ScaledFiveThirdsTail);

    public static double[] Bessel { get; } = Fit(Macdonald.ScaledTwoThirds);

    private static double[] Fit(Func<double, double> scaled) =>
        Chebyshev.Fit(t => scaled(Math.Pow(t / (1 - t), 3)) * Math.Pow(t / (1 - t), 2) * Math.Sqrt(1 - t), 22);
}
