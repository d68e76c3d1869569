namespace Worldline.Gpu;

/// <summary>
/// Sine, cosine, exponential and logarithm as short polynomials, the same on every device. ILGPU's own are CORDIC loops or
/// approximate instructions on CUDA. The coefficients are Chebyshev fits, and ε is 2^−52 or 2^−23.
/// </summary>
internal static class Elementary<T>
    where T : unmanaged, ILanes<T>, IReal<T>
{
    /// <summary>Absolute error below 3ε, for |x| up to 1e6 in double and 1e3 in single. Beyond that it is below ε|x|.</summary>
    [MethodImpl(Hot)]
    public static void SinCos(T x, out T sin, out T cos)
    {
        // x = nπ + r. The leading part of π is short, so that its product with n is exact.
        T n = T.Floor(T.MulAdd(x, 1 / Math.PI, 0.5));
        T r = T.MulAdd(n, T.IsSingle ? -3.140625 : -3.1415926534682512, x);
        r = T.MulAdd(n, T.IsSingle ? -9.67653589793e-4 : -1.2154201013012384e-10, r);
        T sign = T.MulAdd(T.Floor(0.5 * n), 4, T.MulAdd(n, -2, 1));
        T s = r * r;
        T odd, even;
        if (T.IsSingle)
        {
            odd = Cubic(s, -0.16666665961027893, 8.333241864074139e-3, -1.982270293678013e-4, 2.6346380339276336e-6);
            even = Cubic(s, -0.49999992282630656, 4.166566620160395e-2, -1.3868570874735928e-3, 2.3474794983956224e-5);
        }
        else
        {
            odd = Cubic(s, -2.505210761393476e-8, 1.6058977114074673e-10, -7.643963965925357e-13, 2.731365867494017e-15);
            odd = Quartic(s, -0.16666666666666666, 8.333333333333316e-3, -1.9841269841254885e-4, 2.7557319219139183e-6, odd);
            even = Cubic(s, -2.755731776152069e-7, 2.087663049158218e-9, -1.146467789230149e-11, 4.627526516965407e-14);
            even = Quartic(s, -0.5, 4.166666666666633e-2, -1.3888888888860542e-3, 2.4801587292400646e-5, even);
        }

        T signed = sign * r;
        sin = T.MulAdd(signed * s, odd, signed);
        cos = T.MulAdd(sign * s, even, sign);
    }

    /// <summary>
    /// Relative error below 3ε. Zero below x = −700 in double and −85 in single, and not finite above 709 and 88.
    /// </summary>
    [MethodImpl(Hot)]
    public static T Exp(T x)
    {
        // x = n ln 2 + r.
        T n = T.Floor(T.MulAdd(x, 1.4426950408889634, 0.5));
        T r = T.MulAdd(n, T.IsSingle ? -0.693359375 : -0.6931471803691238, x);
        r = T.MulAdd(n, T.IsSingle ? 2.12194440e-4 : -1.9082149292705877e-10, r);
        T series;
        if (T.IsSingle)
        {
            series = T.MulAdd(r, 1.3933673732931852e-3, 8.369174671254346e-3);
            series = Quartic(r, 1.0000000107951843, 0.5000000013487226, 0.16666505024508912, 4.166646471137908e-2, series);
        }
        else
        {
            series = T.MulAdd(r, T.MulAdd(r, 2.510524515390137e-8, 2.762640767090547e-7), 2.755725533255441e-6);
            series = Quartic(r, 8.33333333332612e-3, 1.3888888932584156e-3, 1.9841269874873975e-4, 2.4801504225811066e-5, series);
            series = Quartic(r, 1, 0.5000000000000006, 0.1666666666666667, 4.166666666657287e-2, series);
        }

        T scale = T.PowerOfTwo(T.Min(n, T.IsSingle ? 128 : 1024));
        return T.Select(x < (T.IsSingle ? -85 : -700), 0, T.MulAdd(r, series, 1) * scale);
    }

    /// <summary>Error below 3ε × max(1, |ln x|), for a normal x above zero. Not finite for other x.</summary>
    [MethodImpl(Hot)]
    public static T Log(T x)
    {
        // x = 2^n m with m near 1, and ln m = 2 artanh q.
        T n = T.Exponent(0.7071067811865476 * x) + 1;
        T m = x * T.PowerOfTwo(-n);
        T q = (m - 1) / (m + 1);
        T s = q * q;
        T series;
        if (T.IsSingle)
        {
            series = T.MulAdd(s, T.MulAdd(s, 0.29580046168312196, 0.3998877843365144), 0.6666668504478588);
        }
        else
        {
            series = T.MulAdd(s, T.MulAdd(s, 0.14616576421644387, 0.15331711346672997), 0.18182889433757515);
            series = Quartic(s, 0.666666666666667, 0.3999999999989945, 0.28571428626001427, 0.22222211130560726, series);
        }

        T log = T.MulAdd(n, 0.6931471805599453, q * T.MulAdd(s, series, 2));
        return T.Select(x > 0, log, -1 / T.Sqrt(x));
    }

    [MethodImpl(Inline)]
    private static T Cubic(T x, T c0, T c1, T c2, T c3) => T.MulAdd(x, T.MulAdd(x, T.MulAdd(x, c3, c2), c1), c0);

    [MethodImpl(Inline)]
    private static T Quartic(T x, T c0, T c1, T c2, T c3, T c4) => Cubic(x, c0, c1, c2, T.MulAdd(x, c4, c3));
}
