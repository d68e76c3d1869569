namespace Worldline.Cli;

/// <summary>Equal bins between two edges.</summary>
internal readonly record struct Bins(double Lower, double Upper, int Count)
{
    /// <summary>
    /// Bins for a sample, less its outermost thousandths if they lie far out. Values that differ only by rounding get one bin
    /// in the middle of a range of their own size, or of a given one around zero.
    /// </summary>
    public static Bins For(double[] values, int count, double smallest)
    {
        Array.Sort(values = [.. values]);
        int outer = values.Length / 1000;
        double core = values[^(outer + 1)] - values[outer];
        (double lower, double upper) = (
            Math.Max(values[0], values[outer] - core / 4),
            Math.Min(values[^1], values[^(outer + 1)] + core / 4)
        );
        (lower, upper) = core == 0 ? (values[0], values[^1]) : (lower, upper);
        double middle = (lower + upper) / 2;
        bool spread = upper - lower > Math.Max(1e-6 * Math.Abs(middle), smallest);
        double half = spread ? 0.53 * (upper - lower) : Math.Max(0.1 * Math.Abs(middle), 1000 * smallest);
        return new(middle - half, middle + half, count | 1);
    }

    /// <summary>−1 outside.</summary>
    public int IndexOf(double value) =>
        value >= Lower && value < Upper ? Math.Min(Count - 1, (int)((value - Lower) / (Upper - Lower) * Count)) : -1;

    public Bins In(Scale scale) => new(Lower / scale.Size, Upper / scale.Size, Count);
}
