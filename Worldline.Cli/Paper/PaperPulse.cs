using Worldline.Gpu;
using Worldline.Reference;

namespace Worldline.Cli;

/// <summary>
/// The set-up of Harvey, Heinzl, Iji and Langfeld, arXiv:1012.3082, section IV: an electron at rest, and a plane wave whose field
/// is a0 f with f = −exp(−(φ − 50)²/10²) sin φ. Times are s = ωτ.
/// </summary>
/// <param name="A0">The pulse's strength.</param>
/// <param name="Nu0">The photon energy over mc².</param>
/// <param name="Radiates">Whether the Landau-Lifshitz force acts.</param>
internal sealed record PaperPulse(double A0, double Nu0, bool Radiates)
{
    public const double Centre = 50;
    public const double Width = 10;
    public const double End = 100;
    public const double Optical = 1e-6;
    public const double Xfel = 1e-3;

    /// <summary>The paper takes α = 1/137. Only the product αν0 enters, so the frequency makes up the difference.</summary>
    private const double ToPapersAlpha = 137.035999177 / 137;

    public double Frequency => ToPapersAlpha * Nu0 * Species.Electron.RestEnergy.InJoules / Constants.ReducedPlanck;

    private Problem Problem =>
        new()
        {
            Lasers =
            [
                new Laser
                {
                    Wavelength = Length.Meters(2 * Math.PI * Constants.SpeedOfLight / Frequency),
                    A0 = A0,
                    EnvelopeOn = EnvelopeOn.Field,
                    Duration = At(Width * Math.Sqrt(2 * Math.Log(2))),
                    Delay = At(Centre),
                    Cep = Angle.Radians(Centre + Math.PI),
                },
            ],
            Beam = Beam.Of(new Particle()),
            Solver = new Solver { Radiation = Radiates ? Radiation.LandauLifshitz : Radiation.None, Tolerance = 1e-11 },
            Stop = new Stop { ProperTime = At(End) },
            Output = new Output { Audit = 0 },
        };

    public static double Profile(double phase) => -Math.Exp(-Math.Pow((phase - Centre) / Width, 2)) * Math.Sin(phase);

    /// <summary>u⁰, u¹, u² and u³.</summary>
    public static double[] Components(Vector3D u) => [Math.Sqrt(1 + u.Dot(u)), u.X, u.Y, u.Z];

    /// <summary>u at every step of the paper's own method.</summary>
    public Vector3D[] FirstOrder(double step, Tracker tracker, CancellationToken cancellation)
    {
        Problem problem = Problem with
        {
            Solver = Problem.Solver with { Method = Method.FirstOrder, Step = Angle.Radians(step) },
            Output = new Output { Audit = 0, Trajectories = 1 },
        };
        return [.. Finished(tracker.Track(problem, null, cancellation)).Trajectories[0].Points.Select(point => point.U)];
    }

    /// <summary>
    /// u at each s, from one adaptive run: an electron that waits longer for the pulse is stopped earlier within it.
    /// </summary>
    public Vector3D[] Tracked(double[] times, Tracker tracker, CancellationToken cancellation)
    {
        Problem problem = Problem with { Beam = Beam.Of(times.Select(s => new Particle { Time = At(s - End) })) };
        return [.. Finished(tracker.Track(problem, null, cancellation)).Particles.Select(particle => particle.U)];
    }

    public Vector3D[] Exact(double[] times) =>
        [.. ClosedForm.Trace(Problem, new Particle(), times.Select(At)).Points.Select(point => point.U)];

    private static TrackingResult Finished(TrackingResult result) =>
        result.Summary.Unfinished == 0
            ? result
            : throw new InvalidOperationException(
                $"{result.Summary.Device} did not finish the paper's tracks. Check it with worldline validate."
            );

    private Time At(double s) => Time.Seconds(s / Frequency);
}
