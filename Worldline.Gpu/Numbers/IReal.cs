using System.Runtime.InteropServices;

namespace Worldline.Gpu;

/// <summary>
/// The number that kernel code is written for. It becomes a float or a double on a GPU, a vector of them on a
/// processor, and a number with its derivative where the Landau-Lifshitz force needs Ḟ.
/// Its functions are in <see cref="Real"/>.
/// </summary>
/// <typeparam name="T">The number itself.</typeparam>
public interface IReal<T>
    where T : unmanaged, IReal<T>
{
    /// <summary>A literal.</summary>
    static abstract implicit operator T(double value);

    /// <summary>A parameter.</summary>
    static abstract implicit operator T(Constant value);

    /// <summary>The sum.</summary>
    static abstract T operator +(T a, T b);

    /// <summary>The difference.</summary>
    static abstract T operator -(T a, T b);

    /// <summary>The negative.</summary>
    static abstract T operator -(T a);

    /// <summary>The product.</summary>
    static abstract T operator *(T a, T b);

    /// <summary>The product with a literal.</summary>
    static abstract T operator *(double a, T b);

    /// <summary>The product with a parameter.</summary>
    static abstract T operator *(Constant a, T b);

    /// <summary>The quotient.</summary>
    static abstract T operator /(T a, T b);

    /// <summary>A comparison, for <see cref="Real.Select"/>.</summary>
    static abstract Mask<T> operator <(T a, T b);

    /// <summary>A comparison, for <see cref="Real.Select"/>.</summary>
    static abstract Mask<T> operator >(T a, T b);

    internal static abstract bool IsSingle { get; }

    /// <summary>a b + c, fused where the device can.</summary>
    internal static abstract T MulAdd(T a, T b, T c);

    internal static abstract T MulAdd(Constant a, T b, T c);

    internal static abstract T Select(Mask<T> mask, T whenTrue, T whenFalse);

    internal static abstract T Abs(T x);

    internal static abstract T Sqrt(T x);

    internal static abstract T Exp(T x);

    internal static abstract T Log(T x);

    internal static abstract void SinCos(T x, out T sin, out T cos);
}

/// <summary>A number that a stepper can run on: one particle in each lane, and one lane on a GPU.</summary>
/// <remarks>Constraints name <see cref="IReal{T}"/> too, since C# finds no conversions through a base interface.</remarks>
internal interface ILanes<T> : IReal<T>
    where T : unmanaged, ILanes<T>, IReal<T>
{
    /// <summary>With a NaN, the result depends on the device.</summary>
    static abstract T Min(T a, T b);

    /// <inheritdoc cref="Min"/>
    static abstract T Max(T a, T b);

    static abstract T Floor(T x);

    /// <summary>2^n, for a whole n within the format's normal range.</summary>
    static abstract T PowerOfTwo(T n);

    /// <summary>⌊log₂ x⌋, for a positive normal x.</summary>
    static abstract T Exponent(T x);

    static abstract Mask<T> IsFinite(T x);

    /// <summary>Only for skipping work that is masked anyway: no lane's result may depend on another's.</summary>
    static abstract bool Any(Mask<T> mask);

    /// <summary>
    /// A place within a local variable at which no number straddles two cache lines. RyuJIT does not see to that.
    /// </summary>
    static abstract ref TValue Align<TValue>(ref Padded<T, TValue> onStack)
        where TValue : unmanaged;
}

/// <summary>Room for a value at any alignment of a number.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct Padded<T, TValue>
    where T : unmanaged
    where TValue : unmanaged
{
    public TValue Value;
    private readonly T padding;
}
