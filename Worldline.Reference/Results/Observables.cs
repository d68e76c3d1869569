using System.Runtime.CompilerServices;

namespace Worldline;

/// <summary>The quantities of a final particle, in SI.</summary>
internal sealed class Observables(Problem problem)
{
    public Axes Axes { get; } = Axes.Along(problem.Beam.Axis);

    public double RestEnergy { get; } = problem.Species.RestEnergy.InJoules;

    /// <summary>γ − 1, without cancellation for a slow particle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Kinetic(Vector3D u) => u.Dot(u) / (1 + Math.Sqrt(1 + u.Dot(u)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Angle(double across, double along) => across == 0 ? 0 : Math.Atan(across / Math.Abs(along));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Of(in FinalParticle particle, Quantity quantity) =>
        quantity switch
        {
            Quantity.Id => particle.Id,
            Quantity.T => particle.Time.InSeconds,
            Quantity.X => particle.Position.X.InMeters,
            Quantity.Y => particle.Position.Y.InMeters,
            Quantity.Z => particle.Position.Z.InMeters,
            Quantity.Ux => particle.U.X,
            Quantity.Uy => particle.U.Y,
            Quantity.Uz => particle.U.Z,
            Quantity.Gamma => particle.Gamma,
            Quantity.Weight => particle.Weight,
            Quantity.ProperTime => particle.ProperTime.InSeconds,
            Quantity.RadiatedEnergy => particle.RadiatedEnergy.InJoules,
            Quantity.ChiMax => particle.ChiMax,
            Quantity.Sx => particle.Spin.X,
            Quantity.Sy => particle.Spin.Y,
            Quantity.Sz => particle.Spin.Z,
            Quantity.KineticEnergy => RestEnergy * Kinetic(particle.U),
            Quantity.AngleX => Angle(Axes.X.Dot(particle.U), Axes.Z.Dot(particle.U)),
            Quantity.AngleY => Angle(Axes.Y.Dot(particle.U), Axes.Z.Dot(particle.U)),
            _ => throw new ArgumentOutOfRangeException(nameof(quantity)),
        };
}
