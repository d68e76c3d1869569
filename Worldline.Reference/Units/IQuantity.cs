namespace Worldline;

/// <summary>A number with a unit. Zero is <c>default</c>.</summary>
public interface IQuantity
{
    /// <summary>The value in its SI unit.</summary>
    double InSI { get; }
}
