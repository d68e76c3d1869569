using Worldline.Reference;

namespace Worldline.Gpu;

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
