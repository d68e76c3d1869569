using Worldline.Gpu;

namespace Worldline.Cli;

/// <summary>The errors of the first-order method at one step, with no radiation and a0 = 1.</summary>
internal sealed record StepErrors(double Step, double Maximum, double RootMeanSquare, double AsPrinted);

/// <summary>The paper's δ, the same relative to the peak γ without radiation, and δ by the closed form.</summary>
internal sealed record Deviation(double A0, double Delta, double OfPeak, double ClosedForm);

/// <summary>
/// The paper's measures, taken from tracking runs on a device. docs/paper.md says where they differ from its formulas.
/// </summary>
internal sealed class Study(Tracker tracker, CancellationToken cancellation)
{
    private const double FinestStep = 0.025;

    private static readonly PaperPulse Weak = new(1, PaperPulse.Optical, Radiates: false);

    private readonly Vector3D[] exact = Weak.Exact(Grid(0, PaperPulse.End, FinestStep));

    public static double[] Grid(double from, double to, double step) =>
        [.. Enumerable.Range(0, (int)Math.Round((to - from) / step) + 1).Select(i => from + i * step)];

    /// <summary>The least-squares slope of a line through the origin.</summary>
    public static double Slope(IEnumerable<StepErrors> errors, Func<StepErrors, double> norm) =>
        errors.Sum(each => each.Step * norm(each)) / errors.Sum(each => each.Step * each.Step);

    /// <summary>The first-order method beside the closed form, at a step that is a multiple of the finest.</summary>
    public (double S, Vector3D Tracked, Vector3D Exact)[] FirstOrder(double step)
    {
        int every = (int)Math.Round(step / FinestStep);
        return
        [
            .. Weak.FirstOrder(step, tracker, cancellation)
                .Take((exact.Length - 1) / every + 1)
                .Select((u, k) => (k * step, u, exact[k * every])),
        ];
    }

    public StepErrors Errors(double step)
    {
        (double S, double[] Gap)[] gaps =
        [
            .. FirstOrder(step).Select(point => (point.S, Difference(point.Tracked, point.Exact))),
        ];
        (double Squared, double Density)[] inner =
        [
            .. gaps.Where(point => Math.Abs(point.S - PaperPulse.Centre) <= PaperPulse.Width)
                .Select(point => (point.Gap.Sum(gap => gap * gap), Math.Pow(PaperPulse.Profile(point.S), 2))),
        ];

        // The mean over s, by the trapezium rule.
        double meanSquare = (inner.Sum(point => point.Squared) - (inner[0].Squared + inner[^1].Squared) / 2) / (inner.Length - 1);
        double wholeDensity = gaps.Sum(point => Math.Pow(PaperPulse.Profile(point.S), 2));
        return new StepErrors(
            step,
            gaps.Max(point => point.Gap.Max(Math.Abs)),
            Math.Sqrt(meanSquare),
            inner.Sum(point => point.Squared * point.Density) / wholeDensity / PaperPulse.Width
        );
    }

    public Vector3D[] Tracked(PaperPulse pulse, double[] times) => pulse.Tracked(times, tracker, cancellation);

    public double PeakGamma(PaperPulse pulse) =>
        Maximise(times => [.. Tracked(pulse, times).Select(u => PaperPulse.Components(u)[0])]).Value;

    /// <summary>
    /// The largest difference that radiation makes to a component of u, over that component without radiation there.
    /// </summary>
    public Deviation DeviationAt(double a0, double nu0)
    {
        (PaperPulse with, PaperPulse without) = (new(a0, nu0, Radiates: true), new(a0, nu0, Radiates: false));
        double[][] Gaps(double[] times) => [.. Tracked(with, times).Zip(Tracked(without, times), Difference)];
        double s = Maximise(times => [.. Gaps(times).Select(gap => gap.Max(Math.Abs))]).At;
        double[] gap = Gaps([s])[0];
        int component = Enumerable.Range(0, 4).MaxBy(mu => Math.Abs(gap[mu]));
        double Ratio(double[] difference, Vector3D plain) =>
            Math.Abs(difference[component] / PaperPulse.Components(plain)[component]);
        return new Deviation(
            a0,
            Ratio(gap, Tracked(without, [s])[0]),
            Math.Abs(gap[component]) / PeakGamma(without),
            Ratio(Difference(with.Exact([s])[0], without.Exact([s])[0]), without.Exact([s])[0])
        );
    }

    private static double[] Difference(Vector3D u, Vector3D v) =>
        [.. PaperPulse.Components(u).Zip(PaperPulse.Components(v), (a, b) => a - b)];

    /// <summary>
    /// The maximum within the pulse's width, located to 2e-5 on ever finer grids. δ needs that: it can divide by a near zero.
    /// </summary>
    private static (double At, double Value) Maximise(Func<double[], double[]> values)
    {
        (double first, double last) = (PaperPulse.Centre - PaperPulse.Width, PaperPulse.Centre + PaperPulse.Width);
        (double At, double Value) best = default;
        foreach (double step in new[] { 0.05, 1e-3, 2e-5 })
        {
            double[] times = Grid(first, last, step);
            best = times.Zip(values(times)).MaxBy(point => point.Second);
            (first, last) = (Math.Max(first, best.At - step), Math.Min(last, best.At + step));
        }

        return best;
    }
}
