namespace Worldline.Gpu;

/// <summary>One double: the number of a GPU thread in double precision.</summary>
[method: MethodImpl(Inline)]
internal readonly struct Float64(double value) : ILanes<Float64>
{
    public readonly double Value = value;

    public static bool IsSingle => false;

    [MethodImpl(Inline)]
    public static implicit operator Float64(double value) => new(value);

    [MethodImpl(Inline)]
    public static implicit operator Float64(Constant value) => new(BitConverter.Int64BitsToDouble(value.DoubleBits));

    [MethodImpl(Inline)]
    public static Float64 operator +(Float64 a, Float64 b) => new(a.Value + b.Value);

    [MethodImpl(Inline)]
    public static Float64 operator -(Float64 a, Float64 b) => new(a.Value - b.Value);

    [MethodImpl(Inline)]
    public static Float64 operator -(Float64 a) => new(-a.Value);

    [MethodImpl(Inline)]
    public static Float64 operator *(Float64 a, Float64 b) => new(a.Value * b.Value);

    [MethodImpl(Inline)]
    public static Float64 operator *(double a, Float64 b) => (Float64)a * b;

    [MethodImpl(Inline)]
    public static Float64 operator *(Constant a, Float64 b) => (Float64)a * b;

    [MethodImpl(Inline)]
    public static Float64 operator /(Float64 a, Float64 b) => new(a.Value / b.Value);

    [MethodImpl(Inline)]
    public static Mask<Float64> operator <(Float64 a, Float64 b) => Truth(a.Value < b.Value);

    [MethodImpl(Inline)]
    public static Mask<Float64> operator >(Float64 a, Float64 b) => Truth(a.Value > b.Value);

    [MethodImpl(Inline)]
    public static Float64 MulAdd(Float64 a, Float64 b, Float64 c) => new(a.Value * b.Value + c.Value);

    [MethodImpl(Inline)]
    public static Float64 MulAdd(Constant a, Float64 b, Float64 c) => MulAdd((Float64)a, b, c);

    [MethodImpl(Inline)]
    public static Float64 Select(Mask<Float64> mask, Float64 whenTrue, Float64 whenFalse) =>
        new(Any(mask) ? whenTrue.Value : whenFalse.Value);

    [MethodImpl(Inline)]
    public static Float64 Abs(Float64 x) => new(Math.Abs(x.Value));

    [MethodImpl(Inline)]
    public static Float64 Sqrt(Float64 x) => new(Math.Sqrt(x.Value));

    [MethodImpl(Inline)]
    public static Float64 Exp(Float64 x) => Elementary<Float64>.Exp64(x);

    [MethodImpl(Inline)]
    public static Float64 Log(Float64 x) => Elementary<Float64>.Log(x);

    [MethodImpl(Inline)]
    public static void SinCos(Float64 x, out Float64 sin, out Float64 cos) => Elementary<Float64>.SinCos64(x, out sin, out cos);

    [MethodImpl(Inline)]
    public static Float64 Min(Float64 a, Float64 b) => new(Math.Min(a.Value, b.Value));

    [MethodImpl(Inline)]
    public static Float64 Max(Float64 a, Float64 b) => new(Math.Max(a.Value, b.Value));

    [MethodImpl(Inline)]
    public static Float64 Floor(Float64 x) => new(Math.Floor(x.Value));

    [MethodImpl(Inline)]
    public static Float64 PowerOfTwo(Float64 n) => new(BitConverter.Int64BitsToDouble((long)((int)n.Value + 1023) << 52));

    [MethodImpl(Inline)]
    public static Float64 Exponent(Float64 x) => new((int)(BitConverter.DoubleToInt64Bits(x.Value) >> 52) - 1023);

    [MethodImpl(Inline)]
    public static Mask<Float64> IsFinite(Float64 x) => Truth(double.IsFinite(x.Value));

    [MethodImpl(Inline)]
    public static bool Any(Mask<Float64> mask) => mask.Bits.Value > 0;

    [MethodImpl(Inline)]
    public static ref TValue Align<TValue>(ref Padded<Float64, TValue> onStack)
        where TValue : unmanaged => ref onStack.Value;

    [MethodImpl(Inline)]
    private static Mask<Float64> Truth(bool holds) => new(new Float64(holds ? 1.0 : 0.0));
}
