using System.Numerics;
using System.Runtime.Intrinsics;

namespace Worldline.Gpu;

/// <summary>512 bits of floats or doubles. <see cref="Vector{T}"/> stays at 256 bits on AVX-512, so these have a type of their own.</summary>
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
        new(typeof(E) == typeof(float)
            ? Vector512.Create((float)value).As<float, E>()
            : Vector512.Create(value).As<double, E>());

    [MethodImpl(Inline)]
    public static implicit operator WideLanes<E>(Constant value) =>
        new(typeof(E) == typeof(float)
            ? Vector512.Create((int)value.SingleBits).As<int, E>()
            : Vector512.Create(value.DoubleBits).As<long, E>());

    [MethodImpl(Inline)]
    public static WideLanes<E> operator +(WideLanes<E> a, WideLanes<E> b) => new(a.Value + b.Value);

    [MethodImpl(Inline)]
    public static WideLanes<E> operator -(WideLanes<E> a, WideLanes<E> b) => new(a.Value - b.Value);

    [MethodImpl(Inline)]
    public static WideLanes<E> operator -(WideLanes<E> a) => new(-a.Value);

    [MethodImpl(Inline)]
    public static WideLanes<E> operator *(WideLanes<E> a, WideLanes<E> b) => new(a.Value * b.Value);

    [MethodImpl(Inline)]
    public static WideLanes<E> operator *(double a, WideLanes<E> b) => (WideLanes<E>)a * b;

    [MethodImpl(Inline)]
    public static WideLanes<E> operator *(Constant a, WideLanes<E> b) => (WideLanes<E>)a * b;

    [MethodImpl(Inline)]
    public static WideLanes<E> operator /(WideLanes<E> a, WideLanes<E> b) => new(a.Value / b.Value);

    [MethodImpl(Inline)]
    public static Mask<WideLanes<E>> operator <(WideLanes<E> a, WideLanes<E> b) => new(new(Vector512.LessThan(a.Value, b.Value)));

    [MethodImpl(Inline)]
    public static Mask<WideLanes<E>> operator >(WideLanes<E> a, WideLanes<E> b) => new(new(Vector512.LessThan(b.Value, a.Value)));

    [MethodImpl(Inline)]
    public static WideLanes<E> MulAdd(WideLanes<E> a, WideLanes<E> b, WideLanes<E> c) => new(typeof(E) == typeof(float)
        ? Vector512.MultiplyAddEstimate(a.Value.As<E, float>(), b.Value.As<E, float>(), c.Value.As<E, float>()).As<float, E>()
        : Vector512.MultiplyAddEstimate(a.Value.As<E, double>(), b.Value.As<E, double>(), c.Value.As<E, double>()).As<double, E>());

    [MethodImpl(Inline)]
    public static WideLanes<E> MulAdd(Constant a, WideLanes<E> b, WideLanes<E> c) => MulAdd((WideLanes<E>)a, b, c);

    [MethodImpl(Inline)]
    public static WideLanes<E> Select(Mask<WideLanes<E>> mask, WideLanes<E> whenTrue, WideLanes<E> whenFalse) =>
        new(Vector512.ConditionalSelect(mask.Bits.Value, whenTrue.Value, whenFalse.Value));

    [MethodImpl(Inline)]
    public static WideLanes<E> Abs(WideLanes<E> x) => new(Vector512.Abs(x.Value));

    [MethodImpl(Inline)]
    public static WideLanes<E> Sqrt(WideLanes<E> x) => new(Vector512.Sqrt(x.Value));

    [MethodImpl(Inline)]
    public static WideLanes<E> Exp(WideLanes<E> x) => Elementary<WideLanes<E>>.Exp(x);

    [MethodImpl(Inline)]
    public static WideLanes<E> Log(WideLanes<E> x) => Elementary<WideLanes<E>>.Log(x);

    [MethodImpl(Inline)]
    public static void SinCos(WideLanes<E> x, out WideLanes<E> sin, out WideLanes<E> cos) =>
        Elementary<WideLanes<E>>.SinCos(x, out sin, out cos);

    [MethodImpl(Inline)]
    public static WideLanes<E> Min(WideLanes<E> a, WideLanes<E> b) => new(Vector512.MinNative(a.Value, b.Value));

    [MethodImpl(Inline)]
    public static WideLanes<E> Max(WideLanes<E> a, WideLanes<E> b) => new(Vector512.MaxNative(a.Value, b.Value));

    [MethodImpl(Inline)]
    public static WideLanes<E> Floor(WideLanes<E> x) =>
        new(typeof(E) == typeof(float)
            ? Vector512.Floor(x.Value.As<E, float>()).As<float, E>()
            : Vector512.Floor(x.Value.As<E, double>()).As<double, E>());

    [MethodImpl(Inline)]
    public static WideLanes<E> PowerOfTwo(WideLanes<E> n) => new((n + BiasedInteger).Value << FractionBits);

    [MethodImpl(Inline)]
    public static WideLanes<E> Exponent(WideLanes<E> x) =>
        new WideLanes<E>((x.Value >>> FractionBits) | ((WideLanes<E>)(1L << FractionBits)).Value) - BiasedInteger;

    [MethodImpl(Inline)]
    public static Mask<WideLanes<E>> IsFinite(WideLanes<E> x) => Abs(x) < double.PositiveInfinity;

    [MethodImpl(Inline)]
    public static bool Any(Mask<WideLanes<E>> mask) => mask.Bits.Value.As<E, int>() != Vector512<int>.Zero;
}
