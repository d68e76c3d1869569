namespace Worldline.Cli;

/// <summary>The unit in which an axis shows SI values: its label, and the size of that unit in SI.</summary>
internal readonly record struct Scale(string Label, string Unit, double Size)
{
    /// <summary>With the SI prefix that suits the largest value.</summary>
    public static Scale For(string name, string unit, double largest)
    {
        double size = unit == "eV" ? Constants.ElementaryCharge : 1;
        (string prefix, double factor) = Format.PrefixFor(largest / size);
        return unit.Length == 0 ? new(name, "", 1) : new($"{name} ({prefix}{unit})", prefix + unit, size * factor);
    }

    public static Scale For(string name, string unit, IEnumerable<double> values) => For(name, unit, values.Max(Math.Abs));

    public static Scale For(HistogramAxis axis)
    {
        (string name, string unit) = axis.Of switch
        {
            Quantity.T => ("time", "s"),
            Quantity.X or Quantity.Y or Quantity.Z => (axis.Of.ToString().ToLowerInvariant(), "m"),
            Quantity.Ux or Quantity.Uy or Quantity.Uz => ($"p{axis.Of.ToString()[1]} / mc", ""),
            Quantity.Sx or Quantity.Sy or Quantity.Sz => ($"spin along {axis.Of.ToString()[1]}", ""),
            Quantity.Gamma => ("γ", ""),
            Quantity.ProperTime => ("proper time", "s"),
            Quantity.RadiatedEnergy => ("radiated energy", "eV"),
            Quantity.KineticEnergy => ("kinetic energy", "eV"),
            Quantity.ChiMax => ("highest χ", ""),
            Quantity.AngleX => ("angle x", "rad"),
            Quantity.AngleY => ("angle y", "rad"),
            _ => (axis.Of.ToString().ToLowerInvariant(), ""),
        };
        return For(name, unit, [axis.Lower, axis.Upper]);
    }

    public double[] Of(IEnumerable<double> values)
    {
        double size = Size;
        return [.. values.Select(value => value / size)];
    }
}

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
