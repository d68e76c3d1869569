namespace Worldline.Gpu;

/// <summary>Computes chunks with kernels: one for the tracks, and one for each spectrum.</summary>
internal sealed class KernelWorker : IWorker
{
    private readonly Problem problem;
    private readonly Converter converter;

    // The tracks' kernel, then the spectra's.
    private readonly List<IKernel> kernels = [];

    public KernelWorker(Problem problem, Func<KernelPlan, IKernel> build)
    {
        this.problem = problem;
        converter = new Converter(problem);
        try
        {
            foreach (Spectrum? spectrum in problem.Spectra.Prepend(null))
            {
                kernels.Add(build(new KernelPlan(problem, spectrum)));
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public void WarmUp(ResultChunk chunk, CancellationToken cancellation)
    {
        var feed = new ChunkFeed(converter, chunk, Math.Min(chunk.Count, 64), keepsResults: true);
        for (int i = 0; i < kernels.Count; i++)
        {
            kernels[i].Run(feed, steps: 2, new double[i == 0 ? 0 : problem.Spectra[i - 1].Points], cancellation);
        }
    }

    public void Compute(ResultChunk chunk, CancellationToken cancellation)
    {
        long steps = problem.Solver.MaxSteps;
        kernels[0].Run(new ChunkFeed(converter, chunk, chunk.Count, keepsResults: true), steps, [], cancellation);
        if (IWorker.Recorded(problem, chunk) is > 0 and int recorded)
        {
            chunk.Trajectories = new TrackRecorder(problem, converter, kernels[0]).Record(chunk, recorded, cancellation);
        }

        for (int i = 0; i < problem.Spectra.Count; i++)
        {
            var feed = new ChunkFeed(converter, chunk, chunk.Count, keepsResults: false);
            double[] sums = chunk.Spectra[i];
            kernels[i + 1].Run(feed, steps, sums, cancellation);
            double unit = converter.IntensityUnit(problem.Spectra[i]);
            for (int point = 0; point < sums.Length; point++)
            {
                sums[point] *= unit;
            }

            new Require($"spectrum.{i + 1}").That(
                sums.All(double.IsFinite),
                "",
                "its sums are not finite numbers. Check the fields, or use double precision."
            );
        }
    }

    public void Dispose() => kernels.ForEach(kernel => kernel.Dispose());

    private sealed class ChunkFeed(Converter converter, ResultChunk chunk, int count, bool keepsResults) : IFeed
    {
        private readonly Particle[] starts = chunk.StartBuffer;
        private readonly FinalParticle[] finals = chunk.FinalBuffer;

        public int Count => count;

        [MethodImpl(Hot)]
        public void Load(int index, out State<Float64> particle) => converter.ToState(starts[index], out particle);

        /// <summary>A spectrum takes more steps than a track. If they run out it is cut short, and the particle must say so.</summary>
        [MethodImpl(Hot)]
        public void Store(int index, in State<Float64> particle)
        {
            if (keepsResults)
            {
                converter.ToFinal(starts[index], particle, out finals[index]);
            }
            else if (particle.Status.Value != Ending.Done && finals[index].Status == ParticleStatus.Done)
            {
                finals[index] = finals[index] with { Status = Converter.StatusOf(particle) };
            }
        }

        public double Weight(int index) => starts[index].Weight;
    }
}
