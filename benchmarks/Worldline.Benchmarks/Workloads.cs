namespace Worldline.Benchmarks;

/// <summary>Variations on the race's collision: γ = 1000 meets ten cycles at a0 = 100.</summary>
internal static class Workloads
{
    public static string Device { get; set; } = "auto";

    public static Problem Collision(long count, int? order = null, Radiation radiation = Radiation.LandauLifshitz) =>
        new()
        {
            Lasers =
            [
                new Laser
                {
                    Wavelength = Length.Micrometers(0.8),
                    A0 = 100,
                    Envelope = Envelope.Cos2,
                    TotalCycles = 10,
                    Waist = order is null ? null : Length.Micrometers(3),
                    Order = order ?? 5,
                },
            ],
            Beam = new Beam
            {
                Count = count,
                Gamma = 1000,
                EnergySpread = 0.01,
                Divergence = Angle.Milliradians(1),
                Radius = Length.Micrometers(1),
            },
            Solver = new Solver { Radiation = radiation },
            Output = new Output { Audit = 0 },
        };

    public static Problem With(this Problem problem, Func<Solver, Solver> change) =>
        problem with
        {
            Solver = change(problem.Solver),
        };

    /// <summary>The kernels that the reports list.</summary>
    public static Dictionary<string, Problem> Kernels(long count)
    {
        Problem focus = Collision(count, 5);
        return new()
        {
            ["plane"] = Collision(count),
            ["focus 1"] = Collision(count, 1),
            ["focus 5"] = focus,
            ["focus 5, reduced"] = Collision(count, 5, Radiation.LandauLifshitzReduced),
            ["focus 5, quantum"] = Collision(count, 5, Radiation.QuantumCorrected),
            ["focus 5, spin"] = focus.With(solver => solver with { Spin = true }),
            ["focus 5, single"] = focus.With(solver => solver with { Precision = Precision.Single }),
            ["focus 5 + magnet"] = focus with
            {
                Uniform = new Uniform { Magnetic = (default, default, MagneticField.Teslas(10)) },
            },
        };
    }
}
