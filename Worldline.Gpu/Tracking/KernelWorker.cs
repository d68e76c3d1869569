namespace Worldline.Gpu;

/// <summary>Computes chunks with kernels: one for the tracks, and one for each spectrum.</summary>
internal sealed class KernelWorker : IWorker
{
    private readonly Problem problem;
    private readonly Converter converter;
    private readonly FinalFeed finals;

    // The tracks' kernel, then the spectra's.
    private readonly List<IKernel> kernels = [];

    public KernelWorker(Problem problem, Func<KernelPlan, IKernel> build)
    {
        this.problem = problem;
        converter = new Converter(problem);
        finals = new FinalFeed(converter, new Refinement(problem));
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
        int count = Math.Min(chunk.Count, 64);
        finals.Begin(chunk, count);
        kernels[0].Run(finals, steps: 2, [], cancellation);
        for (int i = 0; i < problem.Spectra.Count; i++)
        {
            var feed = new SpectrumFeed(converter, chunk, count);
            kernels[i + 1].Run(feed, steps: 2, new double[problem.Spectra[i].Points], cancellation);
        }
    }

    public void Compute(ResultChunk chunk, CancellationToken cancellation)
    {
        long steps = problem.Solver.MaxSteps;
        for (finals.Begin(chunk, chunk.Count); finals.Count > 0; finals.KeepThoseToRefine())
        {
            kernels[0].Run(finals, steps, [], cancellation);
        }

        if (IWorker.Recorded(problem, chunk) is > 0 and int recorded)
        {
            var recorder = new TrackRecorder(problem, converter, kernels[0]);
            chunk.Trajectories = recorder.Record(chunk, recorded, finals.FinenessOf, cancellation);
        }

        for (int i = 0; i < problem.Spectra.Count; i++)
        {
            var feed = new SpectrumFeed(converter, chunk, chunk.Count);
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
}
