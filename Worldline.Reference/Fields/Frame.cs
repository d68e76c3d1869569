using static Worldline.Constants;

namespace Worldline.Reference;

/// <summary>
/// The coordinates in which the reference works: the first laser's axes, with the origin at its focus, and all
/// lengths and times in metres. That laser's phase is then the coordinate x⁻, which keeps its digits at any γ.
/// </summary>
internal sealed class Frame(Problem problem)
{
    public Axes Axes { get; } = problem.Lasers.Count > 0 ? new Pulse(problem.Lasers[0]).Axes : Axes.Lab;

    public Vector3D Origin { get; } = problem.Lasers.Count > 0 ? problem.Lasers[0].Focus.InSI : default;

    public double OriginTime { get; } = problem.Lasers.Count > 0 ? problem.Lasers[0].Delay.InSeconds : 0;

    public ConeVector Event(Time time, Vector3D<Length> position) =>
        ConeVector.Of(SpeedOfLight * (time.InSeconds - OriginTime), Axes.FromLab(position.InSI - Origin));

    public Time TimeOf(ConeVector x) => Time.Seconds(OriginTime + x.Time / SpeedOfLight);

    public Vector3D<Length> PositionOf(ConeVector x) => Particle.Meters(Origin + Axes.ToLab(x.Space));
}
