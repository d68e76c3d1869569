using Worldline.Reference;

namespace Worldline;

/// <summary>Keeps a few particles of a run, and has the reference solver track them again.</summary>
internal sealed class Audit(Problem problem)
{
    private readonly List<Pick> spread = [];

    // None or one.
    private readonly List<Pick> strongest = [];

    /// <summary>The indices of some particles that are spread evenly over a beam.</summary>
    public static IEnumerable<long> Spread(long particles, int wanted)
    {
        long count = Math.Min(particles, wanted);
        return Enumerable.Range(0, (int)count).Select(i => (long)((Int128)(2 * i + 1) * particles / (2 * count)));
    }

    public void Add(ResultChunk chunk, int indexOfHighestChi)
    {
        Pick At(long i) => new(chunk.First + i, chunk.StartBuffer[i], chunk.FinalBuffer[i].U, chunk.FinalBuffer[i].ChiMax);
        spread.AddRange(
            Spread(problem.ParticleCount, problem.Output.Audit)
                .Select(index => index - chunk.First)
                .Where(i => i >= 0 && i < chunk.Count && chunk.FinalBuffer[i].Status == ParticleStatus.Done)
                .Select(At)
        );
        if (indexOfHighestChi >= 0)
        {
            Offer(At(indexOfHighestChi));
        }
    }

    public void Add(Audit other)
    {
        spread.AddRange(other.spread);
        other.strongest.ForEach(Offer);
    }

    /// <summary>Works for at most a time. Returns how many particles it was to check, and |Δu|/γ for each that it did.</summary>
    public (int Wanted, double[] Errors) Run(TimeSpan allowed, CancellationToken cancellation)
    {
        Pick[] picks = [.. strongest.Concat(spread).DistinctBy(pick => pick.Index).Take(problem.Output.Audit)];
        double[] errors = [.. picks.Select(_ => double.NaN)];
        var solver = new ReferenceSolver(problem);
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);

        // A thread of its own keeps the time, since a timer would wait for the pool that the solver fills.
        using var finished = new ManualResetEventSlim();
        var clock = new Thread(() =>
        {
            if (!finished.Wait(allowed, CancellationToken.None))
            {
                deadline.Cancel();
            }
        });
        clock.Start();
        try
        {
            Parallel.For(0, picks.Length, new ParallelOptions { CancellationToken = deadline.Token }, i =>
            {
                FinalParticle truth = solver.Track(picks[i].Start, deadline.Token);
                errors[i] = truth.Status == ParticleStatus.Done ? (picks[i].U - truth.U).Norm / truth.Gamma : double.NaN;
            });
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            // Out of time: the particles that were finished still count.
        }
        finally
        {
            finished.Set();
            clock.Join();
        }

        return (picks.Length, [.. errors.Where(error => !double.IsNaN(error))]);
    }

    public void Transfer(Archive archive)
    {
        Pick Transfer(Pick pick) =>
            new(archive.Transfer(pick.Index), archive.Transfer(pick.Start), archive.Transfer(pick.U), archive.Transfer(pick.Chi));
        archive.Transfer(spread, default, Transfer);
        archive.Transfer(strongest, default, Transfer);
    }

    private void Offer(Pick pick)
    {
        if (strongest.Count == 0 || pick.Chi > strongest[0].Chi)
        {
            strongest.Clear();
            strongest.Add(pick);
        }
    }

    private readonly record struct Pick(long Index, Particle Start, Vector3D U, double Chi);
}
