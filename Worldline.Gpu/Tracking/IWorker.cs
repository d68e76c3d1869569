using Worldline.Reference;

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

/// <summary>The <c>reference</c> device.</summary>
internal sealed class ReferenceWorker(Problem problem, int threads) : IWorker
{
    private readonly ReferenceSolver solver = new(problem);

    public void WarmUp(ResultChunk chunk, CancellationToken cancellation) { }

    public void Compute(ResultChunk chunk, CancellationToken cancellation)
    {
        var trajectories = new Trajectory[IWorker.Recorded(problem, chunk)];
        Parallel.For(
            0,
            chunk.Count,
            new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation },
            i =>
            {
                Particle start = chunk.StartBuffer[i];
                chunk.FinalBuffer[i] = solver.Track(start, cancellation);
                if (i < trajectories.Length)
                {
                    trajectories[i] = solver.Trace(start, cancellation);
                }

                foreach ((Spectrum spectrum, double[] sums) in problem.Spectra.Zip(chunk.Spectra))
                {
                    IReadOnlyList<double> intensities = solver.Radiate(start, spectrum, cancellation).Intensities;
                    lock (sums)
                    {
                        for (int point = 0; point < sums.Length; point++)
                        {
                            sums[point] += start.Weight * intensities[point];
                        }
                    }
                }
            }
        );
        chunk.Trajectories = trajectories;
    }

    public void Dispose() { }
}
