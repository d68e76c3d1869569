namespace Worldline.Gpu;

/// <summary>
/// The Liénard-Wiechert spectrum in one direction n. With the retarded time ξ = n·x and b = u⊥/(n·u),
/// <code>
///     d²W/(dE dΩ) = q²/(16π³ ε0 c ħ) |∫ (db/dξ) exp(iωξ) dξ|²
/// </code>
/// db/dξ is zero where nothing accelerates, so the ends of a track add nothing. Within a step b is a cubic, whose integral is
/// exact for any ω (Filon's method): the steps must follow the orbit, but not each oscillation of the photon's phase.
/// </summary>
internal struct DistantObserver<T, TTable> : IObserver<T>
    where T : unmanaged, ILanes<T>, IReal<T>
    where TTable : struct, ITable<Constant>
{
    // Row 0 holds ξ. Each point then has two polarisations' complex amplitudes.
    public const int RowsPerPoint = 4;

    private readonly Constant cRe,
        cIm,
        dRe,
        dIm;
    private readonly LinearForm retarded;
    private readonly long first;
    private readonly long points;
    private TTable table;

    /// <summary>The table holds each point's ω from an index on.</summary>
    public DistantObserver(TTable table, int first, int points, Vector3D n)
    {
        (this.table, this.first, this.points) = (table, first, points);
        retarded = new LinearForm(0, 1, -1 * n);

        // The lower row (c, d) of the rotation that takes n to z.
        double larger = Math.Sqrt((1 + Math.Abs(n.Z)) / 2);
        (double x, double y) = (n.X / (2 * larger), n.Y / (2 * larger));
        (cRe, cIm, dRe, dIm) = n.Z >= 0 ? (-x, -y, larger, 0.0) : (larger, 0.0, -x, y);
    }

    /// <summary>
    /// n·u = |lower row|² may change by an eighth, which resolves the flash as a particle sweeps past the observer.
    /// The step is up to halved where it spans more than two radians of the highest photon.
    /// </summary>
    [MethodImpl(Hot)]
    public T Limit(in Glimpse<T> start, T step)
    {
        T lag = (Rotation() * start.A).VelocityMinus();
        step = T.Min(step, 0.06 * T.Sqrt(lag / ((Rotation() * start.Rate).VelocityMinus() + Real.Tiny)));
        return T.Min(step, T.Max(0.5 * step, 2 / (table[(int)(first + points) - 1] * lag)));
    }

    [MethodImpl(Hot)]
    public void Add<TRows>(TRows sums, T coasted, T tau, in FourVector<T> shift, in Glimpse<T> start, in Glimpse<T> end)
        where TRows : struct, IRows<T>
    {
        See(start, out T lag0, out T lagRate0, out Complex<T> b0, out Complex<T> slope0);
        See(end, out T lag1, out T lagRate1, out Complex<T> b1, out Complex<T> slope1);
        Mask<T> moved = T.Abs(tau) > 0;

        // A high harmonic needs Δξ to nine digits, which only the step itself has. In a float its terms would cancel.
        T whole = T.IsSingle ? tau * (0.5 * (lag0 + lag1) + 1.0 / 12 * tau * (lagRate0 - lagRate1)) : retarded.Rate(shift);
        T half = T.Select(moved, 0.5 * whole, 0);
        T middle = T.MulAdd(coasted, lag0, sums[0]) + half;

        // Δξ db/dξ = c0 + c1 P1 + c2 P2, in Legendre polynomials.
        Complex<T> c0 = b1 - b0;
        Complex<T> c1 = Complex<T>.Select(moved, half * (slope1 - slope0), default);
        Complex<T> c2 = Complex<T>.Select(moved, half * (slope1 + slope0) - c0, default);
        for (int point = 0; point < (int)points; point++)
        {
            Constant omega = table[(int)first + point];
            SphericalBessel(omega * half, out T j0, out T j1, out T j2);
            Complex<T> phase = Complex<T>.Turn(omega * middle);
            Accumulate(sums, 1 + RowsPerPoint * point, phase, new(c0.Re * j0 - c2.Re * j2, c1.Re * j1));
            Accumulate(sums, 3 + RowsPerPoint * point, phase, new(c0.Im * j0 - c2.Im * j2, c1.Im * j1));
        }

        // This comes last: ILGPU can move a load past a single store, to where the loop needs its value.
        sums[0] = middle + half;
    }

    [MethodImpl(Inline)]
    public readonly T Intensity<TRows>(TRows sums, int point)
        where TRows : struct, IRows<T>
    {
        int row = 1 + RowsPerPoint * point;
        return new Complex<T>(sums[row], sums[row + 1]).Square() + new Complex<T>(sums[row + 2], sums[row + 3]).Square();
    }

    [MethodImpl(Inline)]
    private static void Accumulate<TRows>(TRows sums, int row, in Complex<T> phase, in Complex<T> term)
        where TRows : struct, IRows<T>
    {
        Complex<T> sum = Complex<T>.MulAdd(phase, term, new(sums[row], sums[row + 1]));
        sums[row] = sum.Re;
        sums[row + 1] = sum.Im;
    }

    [MethodImpl(Hot)]
    private static void SphericalBessel(T x, out T j0, out T j1, out T j2)
    {
        T s = x * x;
        j0 = T.MulAdd(s, T.MulAdd(s, T.MulAdd(s, -1.0 / 5040, 1.0 / 120), -1.0 / 6), 1);
        j1 = x * T.MulAdd(s, T.MulAdd(s, 1.0 / 840, -1.0 / 30), 1.0 / 3);
        j2 = s * T.MulAdd(s, T.MulAdd(s, 1.0 / 7560, -1.0 / 210), 1.0 / 15);
        Mask<T> large = s > 0.25;
        if (T.Any(large))
        {
            T inverse = 1 / T.Select(large, x, 1);
            T.SinCos(x, out T sin, out T cos);
            j0 = T.Select(large, sin * inverse, j0);
            j1 = T.Select(large, (j0 - cos) * inverse, j1);
            j2 = T.Select(large, 3 * j1 * inverse - j0, j2);
        }
    }

    [MethodImpl(Inline)]
    private readonly Spinor<T> Rotation() => Spinor<T>.Rotation(new(cRe, cIm), new(dRe, dIm));

    /// <summary>n·u and its rate, b and db/dξ.</summary>
    [MethodImpl(Hot)]
    private readonly void See(in Glimpse<T> glimpse, out T lag, out T lagRate, out Complex<T> b, out Complex<T> slope)
    {
        Spinor<T> a = Rotation() * glimpse.A;
        Spinor<T> rate = Rotation() * glimpse.Rate;
        lag = a.VelocityMinus();
        lagRate = 2 * (a.C.Re * rate.C.Re + a.C.Im * rate.C.Im + a.D.Re * rate.D.Re + a.D.Im * rate.D.Im);
        T inverse = 1 / lag;
        b = inverse * a.VelocityAcross();
        Complex<T> across =
            new Spinor<T>(rate.A, rate.B, a.C, a.D).VelocityAcross() + new Spinor<T>(a.A, a.B, rate.C, rate.D).VelocityAcross();
        slope = inverse * (inverse * Complex<T>.MulAdd(-lagRate, b, across));
    }
}
