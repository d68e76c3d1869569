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

/// <summary>Particles for a kernel. Several threads use it at once, each for other particles.</summary>
internal interface IFeed
{
    int Count { get; }

    void Load(int index, out State<Float64> particle);

    /// <summary>Takes a particle that has finished, or has used up its steps and is still running.</summary>
    void Store(int index, in State<Float64> particle);

    double Weight(int index);
}

/// <summary>A compiled stepper with its memory on one device. It serves one caller at a time.</summary>
internal interface IKernel : IDisposable
{
    /// <summary>
    /// Gives each particle up to a number of steps, and adds its weighted intensities to the spectrum, if there is one.
    /// </summary>
    void Run(IFeed feed, long steps, double[] spectrum, CancellationToken cancellation);
}

/// <summary>A kind of device, as the kernel builder sees it.</summary>
internal interface IBackend<T, TNumbers, TLasers>
    where T : unmanaged, ILanes<T>, IReal<T>
    where TNumbers : struct, ITable<Constant>
    where TLasers : struct, ITable<PlacedLaser>
{
    /// <summary>Whether the adaptive step is to be given as <see cref="FlatParts{T, TCoordinates}"/>.</summary>
    bool Flattens { get; }

    TNumbers Upload(Constant[] numbers);

    TLasers Upload(PlacedLaser[] lasers);

    IKernel Compile<TStepper>(TStepper stepper)
        where TStepper : struct, IStepper<T>;
}
