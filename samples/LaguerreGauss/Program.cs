// A pulse of your own: a Laguerre-Gauss beam, checked against Maxwell's equations and against the reference solver.
using Worldline;
using Worldline.Gpu;

const double Wavelength = 0.8e-6, Waist = 4e-6, Cycles = 10;

var pulse = new OwnField<LaguerreGauss>(new LaguerreGauss(peak: 8e13, 2 * Math.PI / Wavelength, Waist, Cycles))
{
    ShortestScale = Length.Meters(Wavelength),
    Extent = Extent.Pulse((0, 0, 1), Time.Seconds(Cycles * Wavelength / Constants.SpeedOfLight)),
};
var problem = new Problem
{
    Fields = [pulse],
    Beam = new Beam { Count = 2000, Gamma = 100, Radius = Length.Micrometers(1) },
};

double residual = pulse.MaxwellResidual(
    problem.StartingParticles().Select(p => (default(Time), p.Position with { Z = p.Position.X }))
);
Console.WriteLine($"Maxwell's equations hold to {residual:P2}, as far as a paraxial beam can.");

Summary summary = new Tracker().Track(problem).Summary;
Console.WriteLine($"The hollow beam focuses the electrons. They leave at {summary.After.Divergence.X.InMilliradians:F2} mrad.");

var comparison = Comparison.Run(problem, new Tracker());
Console.WriteLine(comparison);
return comparison.Agrees && residual < 0.01 ? 0 : 1;

/// <summary>The mode l = 1, p = 0, polarised along x, with a cos² envelope and the longitudinal fields of first order.</summary>
internal readonly struct LaguerreGauss(Constant peak, Constant k, Constant waist, Constant cycles) : IField
{
    public FieldValue<T> At<T>(T time, Triple<T> position)
        where T : unmanaged, IReal<T>
    {
        T x = position.X / waist, y = position.Y / waist, kw = k * (T)waist;
        T phase = k * (Constants.SpeedOfLight * time - position.Z);
        T zeta = 2 * position.Z / (kw * waist);

        // Ex = Re (x + iy) G, with G = h² exp(−h ρ² − iφ) and h = 1/(1 + iζ).
        T spread = 1 / (1 + zeta * zeta), rho2 = x * x + y * y;
        T size = peak * spread * Real.Exp(-rho2 * spread) * 0.5 * (1 + Real.Cos(phase / cycles));
        Real.SinCos(zeta * rho2 * spread - 2 * Real.Atan2(zeta, (T)1) - phase, out T sin, out T cos);
        T re = size * (x * cos - y * sin), im = size * (x * sin + y * cos);

        // Ez and cBz are Re (i/k) ∂/∂x and ∂/∂y of the same.
        T bend = 2 * spread * (im - zeta * re);
        T ez = (x * bend - size * sin) / kw, bz = (y * bend - size * cos) / kw;
        return new() { Electric = new(re, 0, ez), Magnetic = 1 / Constants.SpeedOfLight * new Triple<T>(0, re, bz) };
    }
}
