namespace Worldline.Gpu;

/// <summary>The reduced Landau-Lifshitz force times the Gaunt factor g(χ).</summary>
internal struct QuantumForce<TTable>(TTable table, Chebyshev series, Constant tau0, Constant comptonLength) : IForce
    where TTable : struct, ITable<Constant>
{
    public static bool Recoils => true;

    public static bool HasDerivative => false;

    [MethodImpl(Hot)]
    public T Damping<T>(T w)
        where T : unmanaged, ILanes<T>, IReal<T>
    {
        T chi = comptonLength * T.Sqrt(w);
        T t = T.Exp(-1.0 / 3 * T.Log(T.MulAdd(chi, GauntSeries.Stretch, 1)));
        return tau0 * (t * t * (t * t) * series.At(table, t));
    }
}

/// <summary>
/// With t = (1 + 12χ)^(−1/3), g/t⁴ is smooth from χ = 0 to ∞, since g falls as χ^(−4/3) in powers of χ^(−1/3).
/// Its series gives g to a relative 1e-9 everywhere.
/// </summary>
internal static class GauntSeries
{
    public const double Stretch = 12;
    private const double Spacing = 0.35;

    // The trapezium rule in ln y.
    private static readonly (double Y, double Weight)[] Nodes =
    [
        .. Enumerable
            .Range(-135, 147)
            .Select(i => Math.Exp(i * Spacing))
            .Select(y => (y, 3 * Math.Sqrt(3) / (8 * Math.PI) * Spacing * y * y * Math.Exp(-y) * Macdonald.ScaledTwoThirds(y))),
    ];

    public static double[] Coefficients { get; } =
        Chebyshev.Fit(t => Gaunt((Math.Pow(t, -3) - 1) / Stretch) / Math.Pow(t, 4), 24);

    /// <summary>g(χ) = (3√3/8π) ∫ y (4 + 5ξ + 4ξ²) K_{2/3}(y) / (1 + ξ)⁴ dy, with ξ = 3χy/2.</summary>
    private static double Gaunt(double chi) =>
        Nodes.Sum(node =>
        {
            double xi = 1.5 * chi * node.Y;
            return node.Weight * (4 + 5 * xi + 4 * xi * xi) / Math.Pow(1 + xi, 4);
        });
}
