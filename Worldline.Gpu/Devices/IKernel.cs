namespace Worldline.Gpu;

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
