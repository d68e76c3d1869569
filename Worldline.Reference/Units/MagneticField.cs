namespace Worldline;

/// <summary>A magnetic flux density.</summary>
public readonly record struct MagneticField : IQuantity
{
    private MagneticField(double value) => InTeslas = value;

    /// <summary>The value in teslas.</summary>
    public double InTeslas { get; }

    double IQuantity.InSI => InTeslas;

    /// <summary>From a value in teslas.</summary>
    public static MagneticField Teslas(double value) => new(value);

    /// <summary>The value with its SI unit.</summary>
    public override string ToString() => FormattableString.Invariant($"{InTeslas} T");
}
