using System.Numerics;
using System.Runtime.Intrinsics;

namespace Worldline.Gpu;

/// <summary>
/// 512 bits of floats or doubles. <see cref="Vector{T}"/> stays at 256 bits on AVX-512, so these have a type of their own.
/// </summary>
[method: MethodImpl(Inline)]
internal readonly struct WideLanes<E>(Vector512<E> value) : ILanes<WideLanes<E>>
    where E : unmanaged
{
    public readonly Vector512<E> Value = value;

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
    public static implicit operator WideLanes<E>(double value) =>
        Unsafe.BitCast<Vector512<E>, WideLanes<E>>(
            typeof(E) == typeof(float) ? Vector512.Create((float)value).As<float, E>() : Vector512.Create(value).As<double, E>()
        );

    [MethodImpl(Inline)]
    public static implicit operator WideLanes<E>(Constant value) =>
        Unsafe.BitCast<Vector512<E>, WideLanes<E>>(
            typeof(E) == typeof(float)
                ? Vector512.Create((int)value.SingleBits).As<int, E>()
                : Vector512.Create(value.DoubleBits).As<long, E>()
        );

    [MethodImpl(Inline)]
    public static WideLanes<E> operator +(WideLanes<E> a, WideLanes<E> b) =>
        Unsafe.BitCast<Vector512<E>, WideLanes<E>>(a.Value + b.Value);

    [MethodImpl(Inline)]
    public static WideLanes<E> operator -(WideLanes<E> a, WideLanes<E> b) =>
        Unsafe.BitCast<Vector512<E>, WideLanes<E>>(a.Value - b.Value);

    [MethodImpl(Inline)]
    public static WideLanes<E> operator -(WideLanes<E> a) => Unsafe.BitCast<Vector512<E>, WideLanes<E>>(-a.Value);

    [MethodImpl(Inline)]
    public static WideLanes<E> operator *(WideLanes<E> a, WideLanes<E> b) =>
        Unsafe.BitCast<Vector512<E>, WideLanes<E>>(a.Value * b.Value);

    [MethodImpl(Inline)]
    public static WideLanes<E> operator *(double a, WideLanes<E> b) => (WideLanes<E>)a * b;

    [MethodImpl(Inline)]
    public static WideLanes<E> operator *(Constant a, WideLanes<E> b) => (WideLanes<E>)a * b;

    [MethodImpl(Inline)]
    public static WideLanes<E> operator /(WideLanes<E> a, WideLanes<E> b) =>
        Unsafe.BitCast<Vector512<E>, WideLanes<E>>(a.Value / b.Value);

    [MethodImpl(Inline)]
    public static Mask<WideLanes<E>> operator <(WideLanes<E> a, WideLanes<E> b) =>
        new(Unsafe.BitCast<Vector512<E>, WideLanes<E>>(Vector512.LessThan(a.Value, b.Value)));

    [MethodImpl(Inline)]
    public static Mask<WideLanes<E>> operator >(WideLanes<E> a, WideLanes<E> b) =>
        new(Unsafe.BitCast<Vector512<E>, WideLanes<E>>(Vector512.LessThan(b.Value, a.Value)));

    [MethodImpl(Inline)]
    public static WideLanes<E> MulAdd(WideLanes<E> a, WideLanes<E> b, WideLanes<E> c) =>
        Unsafe.BitCast<Vector512<E>, WideLanes<E>>(
            typeof(E) == typeof(float)
                ? Vector512
                    .MultiplyAddEstimate(a.Value.As<E, float>(), b.Value.As<E, float>(), c.Value.As<E, float>())
                    .As<float, E>()
                : Vector512
                    .MultiplyAddEstimate(a.Value.As<E, double>(), b.Value.As<E, double>(), c.Value.As<E, double>())
                    .As<double, E>()
        );

    [MethodImpl(Inline)]
    public static WideLanes<E> MulAdd(Constant a, WideLanes<E> b, WideLanes<E> c) => MulAdd((WideLanes<E>)a, b, c);

    [MethodImpl(Inline)]
    public static WideLanes<E> Select(Mask<WideLanes<E>> mask, WideLanes<E> whenTrue, WideLanes<E> whenFalse) =>
        Unsafe.BitCast<Vector512<E>, WideLanes<E>>(Vector512.ConditionalSelect(mask.Bits.Value, whenTrue.Value, whenFalse.Value));

    [MethodImpl(Inline)]
    public static WideLanes<E> Abs(WideLanes<E> x) => Unsafe.BitCast<Vector512<E>, WideLanes<E>>(Vector512.Abs(x.Value));

    [MethodImpl(Inline)]
    public static WideLanes<E> Sqrt(WideLanes<E> x) => Unsafe.BitCast<Vector512<E>, WideLanes<E>>(Vector512.Sqrt(x.Value));

    [MethodImpl(Inline)]
    public static WideLanes<E> Exp(WideLanes<E> x) =>
        typeof(E) == typeof(float) ? Elementary<WideLanes<E>>.Exp32(x) : Elementary<WideLanes<E>>.Exp64(x);

    [MethodImpl(Inline)]
    public static WideLanes<E> Log(WideLanes<E> x) => Elementary<WideLanes<E>>.Log(x);

    [MethodImpl(Inline)]
    public static void SinCos(WideLanes<E> x, out WideLanes<E> sin, out WideLanes<E> cos)
    {
        if (typeof(E) == typeof(float))
        {
            Elementary<WideLanes<E>>.SinCos32(x, out sin, out cos);
        }
        else
        {
            Elementary<WideLanes<E>>.SinCos64(x, out sin, out cos);
        }
    }

    [MethodImpl(Inline)]
    public static WideLanes<E> Min(WideLanes<E> a, WideLanes<E> b) =>
        Unsafe.BitCast<Vector512<E>, WideLanes<E>>(Vector512.MinNative(a.Value, b.Value));

    [MethodImpl(Inline)]
    public static WideLanes<E> Max(WideLanes<E> a, WideLanes<E> b) =>
        Unsafe.BitCast<Vector512<E>, WideLanes<E>>(Vector512.MaxNative(a.Value, b.Value));

    [MethodImpl(Inline)]
    public static WideLanes<E> Floor(WideLanes<E> x) =>
        Unsafe.BitCast<Vector512<E>, WideLanes<E>>(
            typeof(E) == typeof(float)
                ? Vector512.Floor(x.Value.As<E, float>()).As<float, E>()
                : Vector512.Floor(x.Value.As<E, double>()).As<double, E>()
        );

    [MethodImpl(Inline)]
    public static WideLanes<E> PowerOfTwo(WideLanes<E> n) =>
        Unsafe.BitCast<Vector512<E>, WideLanes<E>>((n + BiasedInteger).Value << FractionBits);

    [MethodImpl(Inline)]
    public static WideLanes<E> Exponent(WideLanes<E> x) =>
        new WideLanes<E>((x.Value >>> FractionBits) | ((WideLanes<E>)(1L << FractionBits)).Value) - BiasedInteger;

    [MethodImpl(Inline)]
    public static Mask<WideLanes<E>> IsFinite(WideLanes<E> x) => Abs(x) < double.PositiveInfinity;

    [MethodImpl(Inline)]
    public static bool Any(Mask<WideLanes<E>> mask) => mask.Bits.Value.As<E, int>() != Vector512<int>.Zero;

    [MethodImpl(Inline)]
    public static unsafe ref TValue Align<TValue>(ref Padded<WideLanes<E>, TValue> onStack)
        where TValue : unmanaged =>
        ref *(TValue*)((nint)Unsafe.AsPointer(ref onStack) + sizeof(WideLanes<E>) - 1 & -sizeof(WideLanes<E>));
}
