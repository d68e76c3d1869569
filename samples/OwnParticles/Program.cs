// Your own particles: a row of electrons probes how a focus deflects them.
using Worldline;
using Worldline.Gpu;

var laser = new Laser
{
    Wavelength = Length.Micrometers(0.8),
    A0 = 100,
    Duration = Time.Femtoseconds(27),
    Waist = Length.Micrometers(4),
};

IEnumerable<Particle> row = Enumerable.Range(0, 9).Select(i => new Particle
{
    Id = (ulong)i,
    Time = Time.Femtoseconds(-100),
    Position = (default, Length.Micrometers(i), Length.Micrometers(30)),
    U = (0, 0, -1000),
});
var problem = new Problem { Lasers = [laser], Beam = Beam.Of(row), Solver = new Solver { Radiation = Radiation.None } };

foreach (FinalParticle particle in new Tracker().Track(problem).Particles)
{
    Console.WriteLine($"{particle.Id} µm off the axis: deflected by {1e3 * particle.U.Y / -particle.U.Z:F3} mrad");
}
