namespace Worldline.Gpu;

/// <summary>
/// A stop at a lab time within a laser turns a small error of that time into a large one of the phase. How large is known only
/// at the stop, so a particle for which it matters is tracked again, in shorter steps.
/// </summary>
internal sealed class Refinement
{
    /// <summary>Below this, a step's error is rounding.</summary>
    private const double TightestTolerance = 1e-13;

    private readonly double strictest = 1;

    // The magnification that the steps allow for as they are. In proper time they follow the position more closely.
    private readonly double harmless;

    public Refinement(Problem problem)
    {
        harmless = new KernelPlan(problem).LoneLaser is null ? 100 : 2;
        Solver solver = problem.Solver;
        bool stopsAtTime = problem is { Stop.Time: not null, Lasers.Count: > 0 };
        if (stopsAtTime && solver is { Method: Method.Adaptive, Precision: Precision.Double })
        {
            strictest = solver.Tolerance / TightestTolerance;
        }
    }

    public bool Applies => strictest > 1;

    /// <summary>
    /// The fineness that a finished particle should have had. The steps' errors are relative to the t + z that it has gained,
    /// and in a wave u changes by √w (1 + |u⊥|/(γ − uz))/γ in unit time.
    /// </summary>
    public double Needed(in State<Float64> start, in State<Float64> end)
    {
        FourVector<Float64> u = end.A.Velocity();
        double gamma = u.Time().Value;
        double change = Math.Sqrt(end.LastW.Value) * (1 + double.Hypot(u.X.Value, u.Y.Value) / u.Minus.Value) / gamma;
        double magnification = (end.X.Plus - start.X.Plus).Value * change / gamma;
        return end.Status.Value == Ending.Done && magnification > harmless
            ? Math.Pow(Math.Min(magnification / harmless, strictest), 1.0 / 8)
            : 1;
    }
}
