namespace Worldline.Gpu;

/// <summary>
/// Sine, cosine, exponential and logarithm as short polynomials, the same on every device. ILGPU's own are CORDIC loops or
/// approximate instructions on CUDA. The coefficients are Chebyshev fits. With ε = 2^−52 or 2^−23:
/// <list type="bullet">
/// <item>Sine and cosine: an absolute error below 3ε, for |x| up to 1e6 in double and 1e3 in single.</item>
/// <item>Exponential: a relative error below 3ε. Zero below x = −700 and −85, and infinite above 709.5 and 88.4.</item>
/// <item>Logarithm: an error below 3ε max(1, |ln x|), for a normal x above zero. Not finite for zero and below.</item>
/// </list>
/// Each precision has its own methods, since RyuJIT spends its inlining budget on dead branches too.
/// </summary>
internal static class Elementary<T>
    where T : unmanaged, ILanes<T>, IReal<T>
{
    [MethodImpl(Inline)]
    public static void SinCos32(T x, out T sin, out T cos)
    {
        T r = HalfTurns(x, -3.140625, -9.67653589793e-4, out T sign);
        T s = r * r;
        T odd = Cubic(s, -0.16666665961027893, 8.333241864074139e-3, -1.982270293678013e-4, 2.6346380339276336e-6);
        T even = Cubic(s, -0.49999992282630656, 4.166566620160395e-2, -1.3868570874735928e-3, 2.3474794983956224e-5);
        Assemble(r, s, sign, odd, even, out sin, out cos);
    }

    [MethodImpl(Inline)]
    public static void SinCos64(T x, out T sin, out T cos)
    {
        T r = HalfTurns(x, -3.1415926534682512, -1.2154201013012384e-10, out T sign);
        T s = r * r;
        T odd = Cubic(s, -2.505210761393476e-8, 1.6058977114074673e-10, -7.643963965925357e-13, 2.731365867494017e-15);
        odd = T.MulAdd(s, odd, 2.7557319219139183e-6);
        odd = Cubic(s, -0.16666666666666666, 8.333333333333316e-3, -1.9841269841254885e-4, odd);
        T even = Cubic(s, -2.755731776152069e-7, 2.087663049158218e-9, -1.146467789230149e-11, 4.627526516965407e-14);
        even = Cubic(s, -0.5, 4.166666666666633e-2, -1.3888888888860542e-3, T.MulAdd(s, even, 2.4801587292400646e-5));
        Assemble(r, s, sign, odd, even, out sin, out cos);
    }

    [MethodImpl(Inline)]
    public static T Exp32(T x)
    {
        T r = Doublings(x, -0.693359375, 2.12194440e-4, out T n);
        T series = Cubic(r, 0.16666505024508912, 4.166646471137908e-2, 8.369174671254346e-3, 1.3933673732931852e-3);
        series = Cubic(r, 1, 1.0000000107951843, 0.5000000013487226, series);
        return T.Select(x < -85, 0, series * T.PowerOfTwo(T.Min(n, 128)));
    }

    [MethodImpl(Inline)]
    public static T Exp64(T x)
    {
        T r = Doublings(x, -0.6931471803691238, -1.9082149292705877e-10, out T n);
        T series = T.MulAdd(r, T.MulAdd(r, 2.510524515390137e-8, 2.762640767090547e-7), 2.755725533255441e-6);
        series = Cubic(r, 1.3888888932584156e-3, 1.9841269874873975e-4, 2.4801504225811066e-5, series);
        series = Cubic(r, 0.1666666666666667, 4.166666666657287e-2, 8.33333333332612e-3, series);
        series = Cubic(r, 1, 1, 0.5000000000000006, series);
        return T.Select(x < -700, 0, series * T.PowerOfTwo(T.Min(n, 1024)));
    }

    [MethodImpl(Hot)]
    public static T Log(in T x)
    {
        // x = 2^n m with m near 1, and ln m = 2 artanh q.
        T n = T.Exponent(0.7071067811865476 * x) + 1;
        T m = x * T.PowerOfTwo(-n);
        T q = (m - 1) / (m + 1);
        T s = q * q;
        T series;
        if (T.IsSingle)
        {
            series = Cubic(s, 2, 0.6666668504478588, 0.3998877843365144, 0.29580046168312196);
        }
        else
        {
            series = Cubic(s, 0.22222211130560726, 0.18182889433757515, 0.15331711346672997, 0.14616576421644387);
            series = Cubic(s, 2, 0.666666666666667, 0.3999999999989945, T.MulAdd(s, series, 0.28571428626001427));
        }

        T notFinite = T.PowerOfTwo(T.IsSingle ? 128 : 1024);
        return T.Select(x > 0, T.MulAdd(n, 0.6931471805599453, q * series), -notFinite);
    }

    /// <summary>x = nπ + r, with the sign (−1)^n. The leading part of π is short, so that its product with n is exact.</summary>
    [MethodImpl(Inline)]
    private static T HalfTurns(T x, T leading, T rest, out T sign)
    {
        T n = T.Floor(T.MulAdd(x, 1 / Math.PI, 0.5));
        sign = T.MulAdd(T.Floor(0.5 * n), 4, T.MulAdd(n, -2, 1));
        return T.MulAdd(n, rest, T.MulAdd(n, leading, x));
    }

    [MethodImpl(Inline)]
    private static void Assemble(T r, T s, T sign, T odd, T even, out T sin, out T cos)
    {
        T signed = sign * r;
        sin = T.MulAdd(signed * s, odd, signed);
        cos = T.MulAdd(sign * s, even, sign);
    }

    /// <summary>x = n ln 2 + r.</summary>
    [MethodImpl(Inline)]
    private static T Doublings(T x, T leading, T rest, out T n)
    {
        n = T.Floor(T.MulAdd(x, 1.4426950408889634, 0.5));
        return T.MulAdd(n, rest, T.MulAdd(n, leading, x));
    }

    [MethodImpl(Inline)]
    private static T Cubic(T x, T c0, T c1, T c2, T c3) => T.MulAdd(x, T.MulAdd(x, T.MulAdd(x, c3, c2), c1), c0);
}
