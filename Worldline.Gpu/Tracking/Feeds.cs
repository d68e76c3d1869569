namespace Worldline.Gpu;

/// <summary>
/// Feeds a chunk's starts to a kernel and stores their ends: first all, and then those that need shorter steps.
/// </summary>
internal sealed class FinalFeed(Converter converter, Refinement refinement) : IFeed
{
    /// <summary>A smaller gain in fineness is not worth another attempt.</summary>
    private const double LeastGain = 1.2;

    private Particle[] starts = [];
    private FinalParticle[] finals = [];
    private Attempt[] attempts = [];

    // Which of the chunk's particles are fed.
    private int[] listed = [];

    public int Count { get; private set; }

    [MethodImpl(Hot)]
    public void Begin(ResultChunk chunk, int count)
    {
        (starts, finals, Count) = (chunk.StartBuffer, chunk.FinalBuffer, count);
        if (listed.Length < count)
        {
            (listed, attempts) = (new int[starts.Length], new Attempt[starts.Length]);

            // This is the warm-up, and page faults are better had now.
            Array.Fill(listed, 0);
            Array.Fill(attempts, default);
        }

        for (int i = 0; i < count; i++)
        {
            (listed[i], attempts[i]) = (i, new Attempt(Fineness: 1, Needed: 1));
        }
    }

    [MethodImpl(Hot)]
    public void KeepThoseToRefine()
    {
        int kept = 0;
        foreach (int index in listed.AsSpan(0, Count))
        {
            if (attempts[index].Needed > LeastGain * attempts[index].Fineness)
            {
                attempts[index].Fineness = attempts[index].Needed;
                listed[kept++] = index;
            }
        }

        Count = kept;
    }

    /// <summary>The fineness with which one of the chunk's particles reached its result.</summary>
    public double FinenessOf(int index) => attempts[index].Fineness;

    [MethodImpl(Hot)]
    public void Load(int index, out State<Float64> particle)
    {
        converter.ToState(starts[listed[index]], out particle);
        particle.Fineness = FinenessOf(listed[index]);
    }

    [MethodImpl(Hot)]
    public void Store(int index, in State<Float64> particle)
    {
        index = listed[index];
        converter.ToFinal(starts[index], particle, out finals[index]);
        if (refinement.Applies && particle.LastW.Value > 0)
        {
            converter.ToState(starts[index], out State<Float64> start);
            attempts[index].Needed = (float)refinement.Needed(start, particle);
        }
    }

    public double Weight(int index) => 0;

    private record struct Attempt(float Fineness, float Needed);
}

/// <summary>Feeds a chunk's first particles to a spectrum's kernel.</summary>
internal sealed class SpectrumFeed(Converter converter, ResultChunk chunk, int count) : IFeed
{
    public int Count => count;

    public void Load(int index, out State<Float64> particle) => converter.ToState(chunk.StartBuffer[index], out particle);

    /// <summary>
    /// A spectrum takes more steps than a track. If they run out it is cut short, and the particle must say so.
    /// </summary>
    public void Store(int index, in State<Float64> particle)
    {
        ref FinalParticle final = ref chunk.FinalBuffer[index];
        if (particle.Status.Value != Ending.Done && final.Status == ParticleStatus.Done)
        {
            final = final with { Status = Converter.StatusOf(particle) };
        }
    }

    public double Weight(int index) => chunk.StartBuffer[index].Weight;
}
