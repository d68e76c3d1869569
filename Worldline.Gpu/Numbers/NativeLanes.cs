using System.Numerics;

namespace Worldline.Gpu;

/// <summary>The processor's usual vector of floats or doubles: AVX2, SSE or NEON.</summary>
[method: MethodImpl(Inline)]
internal readonly struct NativeLanes<E>(Vector<E> value) : ILanes<NativeLanes<E>>
    where E : unmanaged
{
    public readonly Vector<E> Value = value;

    public static bool IsSingle
    {
        [MethodImpl(Inline)]
        get => typeof(E) == typeof(float);
    }

    private static int FractionBits
    {
        [MethodImpl(Inline)]
        get => IsSingle ? 23 : 52;
    }

    /// <summary>Added to a whole number, this leaves that number's biased exponent in the lowest bits.</summary>
    private static double BiasedInteger
    {
        [MethodImpl(Inline)]
        get => IsSingle ? (1 << 23) + 127 : (1L << 52) + 1023;
    }

    [MethodImpl(Inline)]
    public static implicit operator NativeLanes<E>(double value) =>
        Unsafe.BitCast<Vector<E>, NativeLanes<E>>(
            typeof(E) == typeof(float) ? Vector.Create((float)value).As<float, E>() : Vector.Create(value).As<double, E>()
        );

    [MethodImpl(Inline)]
    public static implicit operator NativeLanes<E>(Constant value) =>
        Unsafe.BitCast<Vector<E>, NativeLanes<E>>(
            typeof(E) == typeof(float)
                ? Vector.Create((int)value.SingleBits).As<int, E>()
                : Vector.Create(value.DoubleBits).As<long, E>()
        );

    [MethodImpl(Inline)]
    public static NativeLanes<E> operator +(NativeLanes<E> a, NativeLanes<E> b) =>
        Unsafe.BitCast<Vector<E>, NativeLanes<E>>(a.Value + b.Value);

    [MethodImpl(Inline)]
    public static NativeLanes<E> operator -(NativeLanes<E> a, NativeLanes<E> b) =>
        Unsafe.BitCast<Vector<E>, NativeLanes<E>>(a.Value - b.Value);

    [MethodImpl(Inline)]
    public static NativeLanes<E> operator -(NativeLanes<E> a) => Unsafe.BitCast<Vector<E>, NativeLanes<E>>(-a.Value);

    [MethodImpl(Inline)]
    public static NativeLanes<E> operator *(NativeLanes<E> a, NativeLanes<E> b) =>
        Unsafe.BitCast<Vector<E>, NativeLanes<E>>(a.Value * b.Value);

    [MethodImpl(Inline)]
    public static NativeLanes<E> operator *(double a, NativeLanes<E> b) => (NativeLanes<E>)a * b;

    [MethodImpl(Inline)]
    public static NativeLanes<E> operator *(Constant a, NativeLanes<E> b) => (NativeLanes<E>)a * b;

    [MethodImpl(Inline)]
    public static NativeLanes<E> operator /(NativeLanes<E> a, NativeLanes<E> b) =>
        Unsafe.BitCast<Vector<E>, NativeLanes<E>>(a.Value / b.Value);

    [MethodImpl(Inline)]
    public static Mask<NativeLanes<E>> operator <(NativeLanes<E> a, NativeLanes<E> b) =>
        new(Unsafe.BitCast<Vector<E>, NativeLanes<E>>(Vector.LessThan(a.Value, b.Value)));

    [MethodImpl(Inline)]
    public static Mask<NativeLanes<E>> operator >(NativeLanes<E> a, NativeLanes<E> b) =>
        new(Unsafe.BitCast<Vector<E>, NativeLanes<E>>(Vector.LessThan(b.Value, a.Value)));

    [MethodImpl(Inline)]
    public static NativeLanes<E> MulAdd(NativeLanes<E> a, NativeLanes<E> b, NativeLanes<E> c) =>
        Unsafe.BitCast<Vector<E>, NativeLanes<E>>(
            typeof(E) == typeof(float)
                ? Vector
                    .MultiplyAddEstimate(a.Value.As<E, float>(), b.Value.As<E, float>(), c.Value.As<E, float>())
                    .As<float, E>()
                : Vector
                    .MultiplyAddEstimate(a.Value.As<E, double>(), b.Value.As<E, double>(), c.Value.As<E, double>())
                    .As<double, E>()
        );

    [MethodImpl(Inline)]
    public static NativeLanes<E> MulAdd(Constant a, NativeLanes<E> b, NativeLanes<E> c) => MulAdd((NativeLanes<E>)a, b, c);

    [MethodImpl(Inline)]
    public static NativeLanes<E> Select(Mask<NativeLanes<E>> mask, NativeLanes<E> whenTrue, NativeLanes<E> whenFalse) =>
        Unsafe.BitCast<Vector<E>, NativeLanes<E>>(Vector.ConditionalSelect(mask.Bits.Value, whenTrue.Value, whenFalse.Value));

    [MethodImpl(Inline)]
    public static NativeLanes<E> Abs(NativeLanes<E> x) => Unsafe.BitCast<Vector<E>, NativeLanes<E>>(Vector.Abs(x.Value));

    [MethodImpl(Inline)]
    public static NativeLanes<E> Sqrt(NativeLanes<E> x) => Unsafe.BitCast<Vector<E>, NativeLanes<E>>(Vector.SquareRoot(x.Value));

    [MethodImpl(Inline)]
    public static NativeLanes<E> Exp(NativeLanes<E> x) =>
        typeof(E) == typeof(float) ? Elementary<NativeLanes<E>>.Exp32(x) : Elementary<NativeLanes<E>>.Exp64(x);

    [MethodImpl(Inline)]
    public static NativeLanes<E> Log(NativeLanes<E> x) => Elementary<NativeLanes<E>>.Log(x);

    [MethodImpl(Inline)]
    public static void SinCos(NativeLanes<E> x, out NativeLanes<E> sin, out NativeLanes<E> cos)
    {
        if (typeof(E) == typeof(float))
        {
            Elementary<NativeLanes<E>>.SinCos32(x, out sin, out cos);
        }
        else
        {
            Elementary<NativeLanes<E>>.SinCos64(x, out sin, out cos);
        }
    }

    [MethodImpl(Inline)]
    public static NativeLanes<E> Min(NativeLanes<E> a, NativeLanes<E> b) =>
        Unsafe.BitCast<Vector<E>, NativeLanes<E>>(Vector.MinNative(a.Value, b.Value));

    [MethodImpl(Inline)]
    public static NativeLanes<E> Max(NativeLanes<E> a, NativeLanes<E> b) =>
        Unsafe.BitCast<Vector<E>, NativeLanes<E>>(Vector.MaxNative(a.Value, b.Value));

    [MethodImpl(Inline)]
    public static NativeLanes<E> Floor(NativeLanes<E> x) =>
        Unsafe.BitCast<Vector<E>, NativeLanes<E>>(
            typeof(E) == typeof(float)
                ? Vector.Floor(x.Value.As<E, float>()).As<float, E>()
                : Vector.Floor(x.Value.As<E, double>()).As<double, E>()
        );

    [MethodImpl(Inline)]
    public static NativeLanes<E> PowerOfTwo(NativeLanes<E> n) =>
        Unsafe.BitCast<Vector<E>, NativeLanes<E>>((n + BiasedInteger).Value << FractionBits);

    [MethodImpl(Inline)]
    public static NativeLanes<E> Exponent(NativeLanes<E> x) =>
        new NativeLanes<E>((x.Value >>> FractionBits) | ((NativeLanes<E>)(1L << FractionBits)).Value) - BiasedInteger;

    [MethodImpl(Inline)]
    public static Mask<NativeLanes<E>> IsFinite(NativeLanes<E> x) => Abs(x) < double.PositiveInfinity;

    [MethodImpl(Inline)]
    public static bool Any(Mask<NativeLanes<E>> mask) => mask.Bits.Value.As<E, int>() != Vector<int>.Zero;

    [MethodImpl(Inline)]
    public static unsafe ref TValue Align<TValue>(ref Padded<NativeLanes<E>, TValue> onStack)
        where TValue : unmanaged =>
        ref *(TValue*)((nint)Unsafe.AsPointer(ref onStack) + sizeof(NativeLanes<E>) - 1 & -sizeof(NativeLanes<E>));
}
