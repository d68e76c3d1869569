namespace Worldline.Gpu;

/// <summary>Computes one chunk at a time on one device.</summary>
internal interface IWorker : IDisposable
{
    /// <summary>Takes a few steps, so that whatever is compiled on first use is compiled before the clock starts.</summary>
    void WarmUp(ResultChunk chunk, CancellationToken cancellation);

    /// <summary>Fills in a chunk's final particles, tracks and spectra from its starts.</summary>
    void Compute(ResultChunk chunk, CancellationToken cancellation);

    /// <summary>How many of a chunk's particles, from its first, have their tracks recorded.</summary>
    static int Recorded(Problem problem, ResultChunk chunk) =>
        (int)Math.Clamp(problem.Output.Trajectories - chunk.First, 0, chunk.Count);
}
