namespace Worldline.Gpu;

/// <summary>One float: the number of a GPU thread in single precision.</summary>
[method: MethodImpl(Inline)]
internal readonly struct Float32(float value) : ILanes<Float32>
{
    public readonly float Value = value;

    public static bool IsSingle => true;

    [MethodImpl(Inline)]
    public static implicit operator Float32(double value) => new((float)value);

    [MethodImpl(Inline)]
    public static implicit operator Float32(Constant value) => new(BitConverter.Int32BitsToSingle((int)value.SingleBits));

    [MethodImpl(Inline)]
    public static Float32 operator +(Float32 a, Float32 b) => new(a.Value + b.Value);

    [MethodImpl(Inline)]
    public static Float32 operator -(Float32 a, Float32 b) => new(a.Value - b.Value);

    [MethodImpl(Inline)]
    public static Float32 operator -(Float32 a) => new(-a.Value);

    [MethodImpl(Inline)]
    public static Float32 operator *(Float32 a, Float32 b) => new(a.Value * b.Value);

    [MethodImpl(Inline)]
    public static Float32 operator *(double a, Float32 b) => (Float32)a * b;

    [MethodImpl(Inline)]
    public static Float32 operator *(Constant a, Float32 b) => (Float32)a * b;

    [MethodImpl(Inline)]
    public static Float32 operator /(Float32 a, Float32 b) => new(a.Value / b.Value);

    [MethodImpl(Inline)]
    public static Mask<Float32> operator <(Float32 a, Float32 b) => Truth(a.Value < b.Value);

    [MethodImpl(Inline)]
    public static Mask<Float32> operator >(Float32 a, Float32 b) => Truth(a.Value > b.Value);

    [MethodImpl(Inline)]
    public static Float32 MulAdd(Float32 a, Float32 b, Float32 c) => new(a.Value * b.Value + c.Value);

    [MethodImpl(Inline)]
    public static Float32 MulAdd(Constant a, Float32 b, Float32 c) => MulAdd((Float32)a, b, c);

    [MethodImpl(Inline)]
    public static Float32 Select(Mask<Float32> mask, Float32 whenTrue, Float32 whenFalse) =>
        new(Any(mask) ? whenTrue.Value : whenFalse.Value);

    [MethodImpl(Inline)]
    public static Float32 Abs(Float32 x) => new(MathF.Abs(x.Value));

    [MethodImpl(Inline)]
    public static Float32 Sqrt(Float32 x) => new(MathF.Sqrt(x.Value));

    [MethodImpl(Inline)]
    public static Float32 Exp(Float32 x) => Elementary<Float32>.Exp32(x);

    [MethodImpl(Inline)]
    public static Float32 Log(Float32 x) => Elementary<Float32>.Log(x);

    [MethodImpl(Inline)]
    public static void SinCos(Float32 x, out Float32 sin, out Float32 cos) => Elementary<Float32>.SinCos32(x, out sin, out cos);

    [MethodImpl(Inline)]
    public static Float32 Min(Float32 a, Float32 b) => new(MathF.Min(a.Value, b.Value));

    [MethodImpl(Inline)]
    public static Float32 Max(Float32 a, Float32 b) => new(MathF.Max(a.Value, b.Value));

    [MethodImpl(Inline)]
    public static Float32 Floor(Float32 x) => new(MathF.Floor(x.Value));

    [MethodImpl(Inline)]
    public static Float32 PowerOfTwo(Float32 n) => new(BitConverter.Int32BitsToSingle(((int)n.Value + 127) << 23));

    [MethodImpl(Inline)]
    public static Float32 Exponent(Float32 x) => new((BitConverter.SingleToInt32Bits(x.Value) >> 23) - 127);

    [MethodImpl(Inline)]
    public static Mask<Float32> IsFinite(Float32 x) => Truth(float.IsFinite(x.Value));

    [MethodImpl(Inline)]
    public static bool Any(Mask<Float32> mask) => mask.Bits.Value > 0;

    [MethodImpl(Inline)]
    public static ref TValue Align<TValue>(ref Padded<Float32, TValue> onStack)
        where TValue : unmanaged => ref onStack.Value;

    [MethodImpl(Inline)]
    private static Mask<Float32> Truth(bool holds) => new(new Float32(holds ? 1f : 0f));
}
