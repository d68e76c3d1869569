namespace Worldline.Gpu;

/// <summary>A laser's dependence on its phase: S = E0 (iθ′f − f′) exp(−iθ), with θ = φ + cep + chirp φ².</summary>
internal readonly struct Signal
{
    public readonly Window Window;

    private readonly Constant peak;
    private readonly Constant slopePeak;
    private readonly Constant cep;
    private readonly Constant chirp;
    private readonly Constant plateau;

    // 1/width of a Gaussian, or π over the length of a ramp.
    private readonly Constant envelopeRate;
    private readonly Constant radians;
    private readonly Constant lowestFrequency;

    // Zero for sin² ramps, of which an endless wave has the plateau alone.
    private readonly long gaussianOrder;
    private readonly long chirped;

    public Signal(Pulse pulse, TrackerFrame frame, Resolution resolution, Precision precision)
    {
        Laser laser = pulse.Laser;
        bool gaussian = laser.Envelope == Envelope.Gaussian;
        double field = frame.PerVoltPerMeter * pulse.PeakField;
        double rate =
            gaussian ? 1 / pulse.GaussianWidth
            : pulse.IsEndless ? 0
            : Math.PI / pulse.RampLength;
        double flat = laser.Envelope == Envelope.Flattop ? pulse.HalfLength - pulse.RampLength : 0;
        gaussianOrder = gaussian ? pulse.GaussianOrder : 0;
        chirped = laser.Chirp == 0 ? 0 : 1;
        peak = gaussian ? field : field / 2;
        slopePeak = laser.EnvelopeOn == EnvelopeOn.Field ? 0 : field * rate * (gaussian ? 2 * gaussianOrder : 0.5);
        cep = Math.IEEERemainder(laser.Cep.InRadians, 2 * Math.PI);
        chirp = laser.Chirp;
        plateau = flat;
        envelopeRate = rate;
        radians = resolution.Radians;
        lowestFrequency = Math.Max(1, 2 * rate * Math.Max(1, 2 * gaussianOrder));

        // A Gaussian's tails are left out where they can no longer give a kick of a thousandth of the tolerance.
        double strength = Math.Max(1, Math.Abs(field) * frame.PerMeter / pulse.Wavenumber);
        double depth = Math.Min(Pulse.GaussianDepth, -Math.Log(1e-3 * resolution.Tolerance / strength));
        double outer = gaussian ? pulse.GaussianWidth * Math.Pow(depth, 0.5 / gaussianOrder) : pulse.HalfLength;
        Window = new Window(flat > 0 ? flat : outer, outer, pulse.HalfLength, resolution, precision);
    }

    /// <summary>The factor E0 (iθ′f − f′), and θ.</summary>
    [MethodImpl(Hot)]
    public void At<T>(in T anyPhase, out Complex<T> amplitude, out T theta)
        where T : unmanaged, IReal<T>
    {
        Mask<T> covered = Window.Covers(anyPhase);
        T phase = T.Select(covered, anyPhase, 0);
        T envelope,
            fall;
        if (gaussianOrder > 0)
        {
            T x = envelopeRate * phase;
            T oddPower = OddPower(x);
            envelope = T.Exp(-(oddPower * x));
            fall = oddPower * envelope;
        }
        else
        {
            // 2f = 1 + cos(rate × the distance from the plateau).
            T beyond = T.Select(T.Abs(phase) < plateau, 0, phase - T.Select(phase < 0, -(T)plateau, plateau));
            T.SinCos(envelopeRate * beyond, out fall, out envelope);
            envelope += 1;
        }

        theta = phase + cep;
        if (chirped != 0)
        {
            T shift = chirp * phase;
            theta = T.MulAdd(shift, phase, theta);
            envelope = T.MulAdd(2 * shift, envelope, envelope);
        }

        amplitude = new(T.Select(covered, slopePeak * fall, 0), T.Select(covered, peak * envelope, 0));
    }

    /// <summary>
    /// The longest step in phase. It is shorter where a chirp raises the frequency, and longer in a Gaussian's tails.
    /// </summary>
    [MethodImpl(Inline)]
    public T Stride<T>(T phase)
        where T : unmanaged, ILanes<T>, IReal<T>
    {
        T stride = radians;
        if (gaussianOrder > 0)
        {
            // The error goes as f × stride⁸, and 1 + G/8 stays below f^(−1/8) = exp(G/8).
            T x = envelopeRate * T.Max(T.Abs(phase) - Resolution.LongestStep, 0);
            stride = T.Min(stride * T.MulAdd(0.125 * x, OddPower(x), 1), Resolution.LongestStep);
        }

        T frequency = T.Abs(T.MulAdd(chirp, 2 * phase, 1)) + T.Abs(chirp * stride);
        return stride / T.Max(frequency, lowestFrequency);
    }

    /// <summary>x^(2n − 1).</summary>
    [MethodImpl(Inline)]
    private T OddPower<T>(T x)
        where T : unmanaged, IReal<T>
    {
        T power = x;
        for (int i = 1; i < (int)gaussianOrder; i++)
        {
            power *= x * x;
        }

        return power;
    }
}
