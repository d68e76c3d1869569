using Worldline.Gpu;

namespace Worldline.Benchmarks;

/// <summary>How far the error strays from the tolerance, in seeded random problems with one laser.</summary>
internal static class Accuracy
{
    private const int Problems = 2000;
    private const double Converged = 1e-13;

    private static readonly double[] Tolerances = [1e-3, 1e-6, 1e-9];

    public static void Report()
    {
        double[][] ratios = [.. Enumerable.Range(0, Problems).Select(Draw).Select(ErrorsOverTolerances)];
        Console.WriteLine($"{"tolerance",-12}{"median",10}{"99%",10}{"highest",10}{"above 100",12}{"unfinished",12}");
        foreach ((int i, double tolerance) in Tolerances.Index())
        {
            double[] sorted = [.. ratios.Select(each => each[i]).Where(double.IsFinite).Order()];
            Console.WriteLine(
                $"{tolerance,-12:0e0}{sorted[sorted.Length / 2],10:G2}{sorted[sorted.Length * 99 / 100],10:G2}{sorted[^1],10:F0}"
                    + $"{sorted.Count(ratio => ratio > 100),12}{Problems - sorted.Length,12}"
            );
        }
    }

    /// <summary>The largest |Δu|/γ in the beam over each tolerance, or NaN where a particle did not finish.</summary>
    private static double[] ErrorsOverTolerances(Problem problem)
    {
        TrackingResult Track(double tolerance) =>
            new Tracker(Workloads.Device).Track(problem.With(solver => solver with { Tolerance = tolerance }));
        TrackingResult truth = Track(Converged);
        double Ratio(double tolerance)
        {
            TrackingResult result = Track(tolerance);
            double error = result.Particles.Zip(truth.Particles, (got, want) => (got.U - want.U).Norm / want.Gamma).Max();
            return result.Summary.Unfinished + truth.Summary.Unfinished == 0 ? error / tolerance : double.NaN;
        }

        return [.. Tolerances.Select(Ratio)];
    }

    private static Problem Draw(int seed)
    {
        var random = new Random(seed);
        double Between(double lowest, double highest) => lowest * Math.Pow(highest / lowest, random.NextDouble());
        bool OneIn(int count) => random.Next(count) == 0;

        double femtoseconds = Between(5, 150);
        var laser = new Laser
        {
            Wavelength = Length.Micrometers(0.8),
            A0 = Between(1, 3000),
            Duration = Time.Femtoseconds(femtoseconds),
            Envelope = OneIn(2) ? Envelope.Gaussian : Envelope.Cos2,
            Waist = OneIn(2) ? Length.Micrometers(Between(2, 10)) : null,
            Ellipticity = 0.5 * random.Next(3),
        };
        return new Problem
        {
            // A second laser of no strength sends the problem through the exponential chart.
            Lasers = OneIn(4) ? [laser, laser with { A0 = 0 }] : [laser],
            Beam = new Beam
            {
                Count = 16,
                Gamma = Between(1.01, 1e5),
                EnergySpread = 0.2,
                Radius = Length.Micrometers(1),
                Length = Length.Micrometers(1),
                Direction = OneIn(3) ? (1, 0.3, -random.NextDouble()) : (0, 0, -1),
            },
            Solver = new Solver { Radiation = (Radiation)random.Next(4) },
            Stop = new Stop { Time = OneIn(4) ? Time.Femtoseconds(Between(1, 3 * femtoseconds)) : null },
            Output = new Output { Audit = 0 },
        };
    }
}
