namespace Worldline;

/// <summary>
/// The results for a stretch of the beam. A stream reuses its chunks' memory: copy what you keep before asking for the next.
/// </summary>
public sealed class ResultChunk
{
    internal ResultChunk(Problem problem) => Spectra = [.. problem.Spectra.Select(spectrum => new double[spectrum.Points])];

    /// <summary>The index in the beam of the chunk's first particle, from 0.</summary>
    public long First { get; private set; }

    /// <summary>How many particles the chunk has.</summary>
    public int Count { get; private set; }

    /// <summary>The particles as they started.</summary>
    public ReadOnlyMemory<Particle> Starts => StartBuffer.AsMemory(0, Count);

    /// <summary>The particles at their ends, in the same order.</summary>
    public ReadOnlyMemory<FinalParticle> Particles => FinalBuffer.AsMemory(0, Count);

    /// <summary>The tracks of those of its particles that <see cref="Output.Trajectories"/> asks for. These may be kept.</summary>
    public IReadOnlyList<Trajectory> Trajectories { get; internal set; } = [];

    internal Particle[] StartBuffer { get; private set; } = [];

    internal FinalParticle[] FinalBuffer { get; private set; } = [];

    /// <summary>This chunk's part of each spectrum.</summary>
    internal double[][] Spectra { get; }

    /// <summary>The time for which any device has been at work since the chunk before was delivered.</summary>
    internal double TrackSeconds { get; set; }

    internal string Device { get; set; } = "";

    internal void Reset(long first, int count, int capacity)
    {
        (First, Count, Trajectories) = (first, count, []);
        if (StartBuffer.Length < count)
        {
            (StartBuffer, FinalBuffer) = (new Particle[capacity], new FinalParticle[capacity]);
        }

        // Writing the memory here keeps its first page faults out of the device's way.
        FinalBuffer.AsSpan(0, count).Clear();
        Array.ForEach(Spectra, Array.Clear);
    }
}
