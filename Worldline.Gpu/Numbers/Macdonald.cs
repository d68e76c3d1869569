namespace Worldline.Gpu;

/// <summary>
/// Bessel functions for the tables that kernels read, from K_ν(x) = ∫ exp(−x cosh t) cosh νt dt. Each is scaled by exp(x).
/// </summary>
internal static class Macdonald
{
    /// <summary>K_{2/3}(x).</summary>
    public static double ScaledTwoThirds(double x) => Integral(x, t => Math.Cosh(2 * t / 3));

    /// <summary>The integral of K_{5/3} from x to ∞.</summary>
    public static double ScaledFiveThirdsTail(double x) => Integral(x, t => Math.Cosh(5 * t / 3) / Math.Cosh(t));

    /// <summary>The trapezium rule, which converges exponentially here.</summary>
    private static double Integral(double x, Func<double, double> weight)
    {
        double spacing = 0.25 / Math.Sqrt(1 + x / 4);
        double sum = weight(0) / 2;
        for (double t = spacing; 2 * x * Math.Pow(Math.Sinh(t / 2), 2) is < 45 and double decay; t += spacing)
        {
            sum += Math.Exp(-decay) * weight(t);
        }

        return spacing * sum;
    }
}
