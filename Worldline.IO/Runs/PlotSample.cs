namespace Worldline.IO;

/// <summary>One particle as the plots show it, in SI.</summary>
internal readonly record struct SamplePoint(
    double Weight,
    double KineticBefore,
    double KineticAfter,
    double AngleX,
    double AngleY
);

/// <summary>
/// The bounded data behind the default plots: at most 100,000 particles, one from each equal stretch of the beam, and the first
/// few tracks. Which particles are taken depends on their indices alone, not on chunks, parts or restarts.
/// </summary>
internal sealed class PlotSample(Problem problem)
{
    private const long MostPoints = 100_000;
    private const int MostTracks = 10;
    private const int MostTrackPoints = 20_000;

    private readonly Observables observables = new(problem);

    public List<SamplePoint> Points { get; } = [];

    public List<Trajectory> Tracks { get; } = [];

    /// <summary>How many particles of the beam each point stands for.</summary>
    public long Stride { get; } = (problem.ParticleCount + MostPoints - 1) / MostPoints;

    public void Add(ResultChunk chunk)
    {
        for (long stretch = chunk.First / Stride; stretch * Stride < chunk.First + chunk.Count; stretch++)
        {
            // The golden ratio moves the pick about within its stretch, so that a beam laid out on a grid shows no pattern.
            long i = stretch * Stride + (long)(stretch * 0.6180339887498949 % 1 * Stride) - chunk.First;
            if (i >= 0 && i < chunk.Count)
            {
                ref readonly FinalParticle final = ref chunk.FinalBuffer[i];
                Points.Add(
                    new SamplePoint(
                        final.Weight,
                        observables.RestEnergy * Observables.Kinetic(chunk.StartBuffer[i].U),
                        observables.Of(final, Observable.KineticEnergy),
                        observables.Of(final, Observable.AngleX),
                        observables.Of(final, Observable.AngleY)
                    )
                );
            }
        }

        Tracks.AddRange(chunk.Trajectories.Take((int)Math.Clamp(MostTracks - chunk.First, 0, MostTracks)).Select(Thinned));
    }

    public void Add(PlotSample other)
    {
        Points.AddRange(other.Points);
        Tracks.AddRange(other.Tracks);
    }

    public void Transfer(Archive archive)
    {
        archive.Transfer(Points, default, point => new SamplePoint(
            archive.Transfer(point.Weight),
            archive.Transfer(point.KineticBefore),
            archive.Transfer(point.KineticAfter),
            archive.Transfer(point.AngleX),
            archive.Transfer(point.AngleY)
        ));
        archive.Transfer(Tracks, new Trajectory(0, []), track =>
        {
            List<TrackPoint> points = [.. track.Points];
            archive.Transfer(points, default, point => new TrackPoint
            {
                Time = Time.Seconds(archive.Transfer(point.Time.InSeconds)),
                Position = Particle.Meters(archive.Transfer(point.Position.InSI)),
                U = archive.Transfer(point.U),
            });
            return new Trajectory((ulong)archive.Transfer((long)track.Id), points);
        });
    }

    private static Trajectory Thinned(Trajectory track)
    {
        int every = (track.Points.Count + MostTrackPoints - 1) / MostTrackPoints;
        return new Trajectory(track.Id, [.. track.Points.Where((_, i) => i % every == 0 || i == track.Points.Count - 1)]);
    }
}
