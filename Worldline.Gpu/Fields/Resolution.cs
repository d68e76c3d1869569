namespace Worldline.Gpu;

/// <summary>How finely the steps follow the fields, for a tolerance.</summary>
/// <param name="Tolerance">Zero to keep all of every field.</param>
/// <param name="Radians">The longest step, as a phase of a wave.</param>
internal readonly record struct Resolution(double Tolerance, double Radians)
{
    /// <summary>Just short of a cycle, at which every step would sample the same phases and their errors would add up.</summary>
    public const double LongestStep = 5.5;

    /// <summary>
    /// An eighth-order step needs a cap as well as an error estimate: weak fields give no error to estimate, and over
    /// equal steps the errors of successive cycles cancel.
    /// </summary>
    public static Resolution For(Solver solver) =>
        solver.Method == Method.FirstOrder
            ? new(0, 1)
            : For(Math.Max(solver.Tolerance, solver.Precision == Precision.Single ? 1e-7 : 0));

    public static Resolution For(double tolerance) => new(tolerance, Math.Min(LongestStep, 8 * Math.Pow(tolerance, 1.0 / 8)));

    /// <summary>How near to an edge or the stop, in radians, counts as being on it.</summary>
    public double Slack => 0.01 * Math.Min(Tolerance, 1e-3);
}
