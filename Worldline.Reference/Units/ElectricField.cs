namespace Worldline;

/// <summary>An electric field strength.</summary>
public readonly record struct ElectricField : IQuantity
{
    private ElectricField(double value) => InVoltsPerMeter = value;

    /// <summary>The value in V/m.</summary>
    public double InVoltsPerMeter { get; }

    double IQuantity.InSI => InVoltsPerMeter;

    /// <summary>From a value in V/m.</summary>
    public static ElectricField VoltsPerMeter(double value) => new(value);

    /// <summary>The value with its SI unit.</summary>
    public override string ToString() => FormattableString.Invariant($"{InVoltsPerMeter} V/m");
}
