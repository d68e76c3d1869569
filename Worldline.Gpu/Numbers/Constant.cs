namespace Worldline.Gpu;

/// <summary>
/// A parameter of a field, held in both precisions. A <c>double</c> works too, but then a single-precision kernel
/// needs a GPU that has doubles.
/// </summary>
public readonly struct Constant
{
    // Integers, since an OpenCL device without doubles refuses even a struct that holds one.
    internal readonly long DoubleBits;
    internal readonly long SingleBits;

    private Constant(double value)
    {
        DoubleBits = BitConverter.DoubleToInt64Bits(value);
        SingleBits = BitConverter.SingleToInt32Bits((float)value);
    }

    /// <summary>Rounds a value for each precision.</summary>
    public static implicit operator Constant(double value) => new(value);
}
