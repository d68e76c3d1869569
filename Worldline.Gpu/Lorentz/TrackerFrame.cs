using static Worldline.Constants;

namespace Worldline.Gpu;

/// <summary>
/// The kernels' units and axes. c = 1, the unit of length is 1/k of the first laser, z is its direction and the origin is its focus.
/// That laser's phase is then the stored number t − z, which keeps its digits at any γ. Fields are scaled by q/m.
/// </summary>
internal sealed class TrackerFrame(Problem problem)
{
    public Axes Axes { get; } = problem.Lasers.Count > 0 ? new Pulse(problem.Lasers[0]).Axes : Axes.Lab;

    /// <summary>In metres.</summary>
    public Vector3D Origin { get; } = problem.Lasers.Count > 0 ? problem.Lasers[0].Focus.InSI : default;

    /// <summary>In seconds.</summary>
    public double OriginTime { get; } = problem.Lasers.Count > 0 ? problem.Lasers[0].Delay.InSeconds : 0;

    public double PerMeter { get; } = problem.Wavenumber;

    public double PerSecond { get; } = problem.Wavenumber * SpeedOfLight;

    /// <summary>Turns V/m into the kernels' field.</summary>
    public double PerVoltPerMeter { get; } = problem.Species.Coupling / problem.Wavenumber;

    /// <summary>The coordinate scale × (speed c (t − time) + direction·(r − place)), all given in the lab and in SI.</summary>
    public LinearForm Coordinate(double scale, double speed, Vector3D direction, double time, Vector3D place) =>
        new(
            scale * (speed * SpeedOfLight * (OriginTime - time) + direction.Dot(Origin - place)),
            scale / PerMeter * speed,
            scale / PerMeter * Axes.DirectionFromLab(direction)
        );
}
