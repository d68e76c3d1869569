namespace Worldline;

/// <summary>A power per area.</summary>
public readonly record struct Intensity : IQuantity
{
    private Intensity(double value) => InWattsPerSquareMeter = value;

    /// <summary>The value in W/m².</summary>
    public double InWattsPerSquareMeter { get; }

    /// <summary>The value in W/cm².</summary>
    public double InWattsPerSquareCentimeter => InWattsPerSquareMeter / 1e4;

    double IQuantity.InSI => InWattsPerSquareMeter;

    /// <summary>From a value in W/m².</summary>
    public static Intensity WattsPerSquareMeter(double value) => new(value);

    /// <summary>From a value in W/cm².</summary>
    public static Intensity WattsPerSquareCentimeter(double value) => new(value * 1e4);

    /// <summary>The value with its SI unit.</summary>
    public override string ToString() => FormattableString.Invariant($"{InWattsPerSquareMeter} W/m^2");
}
