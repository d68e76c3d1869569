namespace Worldline.Gpu;

/// <summary>What a kernel computes: a valid problem's tracks, or one of its spectra.</summary>
internal sealed record KernelPlan(Problem Problem, Spectrum? Spectrum = null)
{
    public bool IsSingle => Problem.Solver.Precision == Precision.Single;

    /// <summary>The laser in whose phase the steps are taken, if there is no other field.</summary>
    public Laser? LoneLaser =>
        Spectrum is null && Problem is { Lasers: [Laser laser], Fields: [], Uniform.Strength: 0, Solver.Method: Method.Adaptive }
            ? laser
            : null;

    public int Points => Spectrum?.Points ?? 0;

    /// <summary>How many rows each particle needs for its spectrum.</summary>
    public int SumRows =>
        Spectrum?.Direction is null ? Points : 1 + DistantObserver<Float64, HostTable<Constant>>.RowsPerPoint * Points;
}
