namespace Worldline.Gpu;

/// <summary>
/// One laser in its own axes and radians. The focus is the series of Barton and Alexander, J. Appl. Phys. 66, 2800 (1989),
/// in the symbols of docs/physics.md. With ϱ = ρx + iρy, S̃ = S h exp(−p) and ⟨z⟩ = Re z + iδ Im z, its generator is
/// <code>
///     upper = ⟨S̃ (A + Bp/2)⟩        diagonal = ϱ ⟨−i S̃ h C/(k w0)⟩        lower = ϱ² ⟨S̃ h B/2⟩
/// </code>
/// </summary>
internal readonly struct Wave
{
    private readonly Signal signal;
    private readonly Constant ellipticity;
    private readonly Constant perWaist;
    private readonly Constant perWaistSquared;
    private readonly Constant third;
    private readonly Constant fifth;
    private readonly Constant radians;

    public Wave(Pulse pulse, TrackerFrame frame, Resolution resolution, Precision precision)
    {
        Laser laser = pulse.Laser;
        double inverse = 1 / (pulse.Wavenumber * laser.Waist?.InMeters) ?? 0;
        signal = new Signal(pulse, frame, resolution, precision);
        ellipticity = laser.Ellipticity;
        perWaist = inverse;
        perWaistSquared = inverse * inverse;
        third = laser.Order >= 3 ? inverse * inverse : 0;
        fifth = laser.Order >= 5 ? inverse * inverse : 0;
        radians = Math.Min(resolution.Radians, 3);
    }

    /// <summary>The upper entry of a plane wave.</summary>
    [MethodImpl(Hot)]
    public void Plane<T>(in T phase, out Complex<T> upper)
        where T : unmanaged, IReal<T>
    {
        signal.At(phase, out Complex<T> amplitude, out T theta);
        upper = Polarized(amplitude * Complex<T>.Turn(-theta));
    }

    [MethodImpl(Hot)]
    public void Paraxial<T>(in FourVector<T> x, out Complex<T> diagonal, out Complex<T> upper)
        where T : unmanaged, IReal<T>
    {
        Mode(x, out Complex<T> mode, out Complex<T> h, out _);
        diagonal = Longitudinal(x, mode * h);
        upper = Polarized(mode);
    }

    [MethodImpl(Hot)]
    public void Corrected<T>(in FourVector<T> x, out Generator<T> field)
        where T : unmanaged, IReal<T>
    {
        Mode(x, out Complex<T> mode, out Complex<T> h, out Complex<T> p);
        Complex<T> sigma = third * h;
        Polynomials(p, fifth * h, out Complex<T> a, out Complex<T> b, out Complex<T> c);
        Complex<T> modeSigma = Product(mode, sigma);
        Complex<T> rho = perWaist * new Complex<T>(x.X, x.Y);
        field = new(
            Longitudinal(x, Product(h, mode + Product(modeSigma, c))),
            Polarized(mode + Product(modeSigma, a)),
            Product(Product(rho, rho), Polarized(Product(Product(modeSigma, h), b)))
        );
    }

    /// <summary>
    /// Narrows an outlook. A step also stays within a part of the beam's local width and of its Rayleigh length.
    /// </summary>
    [MethodImpl(Hot)]
    public void Look<T>(in FourVector<T> x, in FourVector<T> u, in T termSize, bool focused, ref Outlook<T> outlook)
        where T : unmanaged, ILanes<T>, IReal<T>
    {
        T stride = signal.Stride(x.Minus) / (T.Abs(u.Minus) + Real.Tiny);
        if (focused)
        {
            T spread = T.Max(1, T.Abs(perWaistSquared * (x.Plus - x.Minus)));
            T crossing = T.MulAdd(perWaist, 2 * (T.Abs(u.X) + T.Abs(u.Y)), perWaistSquared * (2 * T.Abs(u.Plus - u.Minus)));
            stride = T.Min(stride, radians * spread / (crossing + Real.Tiny));
        }

        signal.Window.Look(x.Minus, u.Minus, termSize, stride, ref outlook);
    }

    /// <summary>A call, so that the higher orders fit RyuJIT's inlining budget.</summary>
    [MethodImpl(Hot)]
    private static Complex<T> Product<T>(in Complex<T> a, in Complex<T> b)
        where T : unmanaged, IReal<T> => a * b;

    /// <summary>
    /// The series after their first terms: A + Bp/2 = 1 + σa, B/2 = σb and C = 1 + σc. At third order σ₅ is zero.
    /// </summary>
    [MethodImpl(Hot)]
    private static void Polynomials<T>(
        in Complex<T> p,
        in Complex<T> sigma5,
        out Complex<T> a,
        out Complex<T> b,
        out Complex<T> c
    )
        where T : unmanaged, IReal<T>
    {
        Complex<T> p2 = p * p;
        Complex<T> q = sigma5 * p;
        Complex<T> r = Product(q, p);
        Complex<T> shared = Complex<T>.MulAdd((T)0.5, p2, (T)(-4) * p);
        a = p + p - p2 + Product(r, 6 + shared);
        b = 1 + Complex<T>.MulAdd((T)4, q, -r);
        c = Complex<T>.MulAdd((T)3, p, Product(r, 10 + (shared - p)) - p2);
    }

    /// <summary>S̃, h = 1/(1 + iζ) and p = h ρ².</summary>
    [MethodImpl(Inline)]
    private void Mode<T>(in FourVector<T> x, out Complex<T> mode, out Complex<T> h, out Complex<T> p)
        where T : unmanaged, IReal<T>
    {
        signal.At(x.Minus, out Complex<T> amplitude, out T theta);
        T opposite = perWaistSquared * (x.Minus - x.Plus);
        T real = 1 / T.MulAdd(opposite, opposite, 1);
        h = new(real, opposite * real);
        T rho2 = perWaistSquared * T.MulAdd(x.X, x.X, x.Y * x.Y);

        // Far from the axis the field is zero, and p is kept from overflowing on its way there.
        T decay = T.Exp(-(rho2 * real));
        p = T.Select(decay > 0, rho2, 0) * h;
        mode = decay * (amplitude * h) * Complex<T>.Turn(-(theta + p.Im));
    }

    [MethodImpl(Inline)]
    private Complex<T> Polarized<T>(in Complex<T> z)
        where T : unmanaged, IReal<T> => new(z.Re, ellipticity * z.Im);

    /// <summary>ϱ ⟨−iz/(k w0)⟩.</summary>
    [MethodImpl(Inline)]
    private Complex<T> Longitudinal<T>(in FourVector<T> x, in Complex<T> z)
        where T : unmanaged, IReal<T> => perWaistSquared * new Complex<T>(x.X, x.Y) * Polarized(new Complex<T>(z.Im, -z.Re));
}
