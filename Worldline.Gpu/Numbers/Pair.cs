namespace Worldline.Gpu;

/// <summary>
/// Two vectors side by side. A stage is one long chain of dependent operations, and two chains keep the processor busy.
/// </summary>
[method: MethodImpl(Inline)]
internal readonly struct Pair<T>(T low, T high) : ILanes<Pair<T>>
    where T : unmanaged, ILanes<T>, IReal<T>
{
    public readonly T Low = low;
    public readonly T High = high;

    public static bool IsSingle => T.IsSingle;

    [MethodImpl(Inline)]
    public static implicit operator Pair<T>(double value) => new(value, value);

    public static implicit operator Pair<T>(Constant value) => new(value, value);

    public static Pair<T> operator +(Pair<T> a, Pair<T> b) => new(a.Low + b.Low, a.High + b.High);

    public static Pair<T> operator -(Pair<T> a, Pair<T> b) => new(a.Low - b.Low, a.High - b.High);

    public static Pair<T> operator *(Pair<T> a, Pair<T> b) => new(a.Low * b.Low, a.High * b.High);

    public static Pair<T> operator /(Pair<T> a, Pair<T> b) => new(a.Low / b.Low, a.High / b.High);

    public static Pair<T> operator -(Pair<T> a) => new(-a.Low, -a.High);

    public static Pair<T> operator *(double a, Pair<T> b) => new(a * b.Low, a * b.High);

    public static Pair<T> operator *(Constant a, Pair<T> b) => new(a * b.Low, a * b.High);

    [MethodImpl(Inline)]
    public static Mask<Pair<T>> operator <(Pair<T> a, Pair<T> b) => new(new((a.Low < b.Low).Bits, (a.High < b.High).Bits));

    [MethodImpl(Inline)]
    public static Mask<Pair<T>> operator >(Pair<T> a, Pair<T> b) => b < a;

    public static Pair<T> MulAdd(Pair<T> a, Pair<T> b, Pair<T> c) => a * b + c;

    public static Pair<T> MulAdd(Constant a, Pair<T> b, Pair<T> c) => a * b + c;

    public static Pair<T> Select(Mask<Pair<T>> mask, Pair<T> a, Pair<T> b) =>
        new(T.Select(new(mask.Bits.Low), a.Low, b.Low), T.Select(new(mask.Bits.High), a.High, b.High));

    public static Pair<T> Abs(Pair<T> x) => new(T.Abs(x.Low), T.Abs(x.High));

    public static Pair<T> Sqrt(Pair<T> x) => new(T.Sqrt(x.Low), T.Sqrt(x.High));

    public static Pair<T> Exp(Pair<T> x) => new(T.Exp(x.Low), T.Exp(x.High));

    public static Pair<T> Log(Pair<T> x) => new(T.Log(x.Low), T.Log(x.High));

    public static Pair<T> Floor(Pair<T> x) => new(T.Floor(x.Low), T.Floor(x.High));

    public static Pair<T> PowerOfTwo(Pair<T> x) => new(T.PowerOfTwo(x.Low), T.PowerOfTwo(x.High));

    public static Pair<T> Exponent(Pair<T> x) => new(T.Exponent(x.Low), T.Exponent(x.High));

    public static Pair<T> Min(Pair<T> a, Pair<T> b) => new(T.Min(a.Low, b.Low), T.Min(a.High, b.High));

    public static Pair<T> Max(Pair<T> a, Pair<T> b) => new(T.Max(a.Low, b.Low), T.Max(a.High, b.High));

    public static void SinCos(Pair<T> x, out Pair<T> sin, out Pair<T> cos) =>
        (sin, cos) = (new(Real.Sin(x.Low), Real.Sin(x.High)), new(Real.Cos(x.Low), Real.Cos(x.High)));

    public static Mask<Pair<T>> IsFinite(Pair<T> x) => Abs(x) < double.PositiveInfinity;

    [MethodImpl(Inline)]
    public static bool Any(Mask<Pair<T>> mask) => T.Any(new(mask.Bits.Low)) || T.Any(new(mask.Bits.High));

    [MethodImpl(Inline)]
    public static ref TValue Align<TValue>(ref Padded<Pair<T>, TValue> onStack)
        where TValue : unmanaged => ref T.Align(ref Unsafe.As<Padded<Pair<T>, TValue>, Padded<T, TValue>>(ref onStack));
}
