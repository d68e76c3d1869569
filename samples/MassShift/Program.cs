// The mass shift: the square of the mean four-velocity is 1 + a0²/2 in a linear wave, and 1 + a0² in a circular one.
using Worldline;
using Worldline.Gpu;

const double A0 = 2, Cycle = 0.8e-6 / Constants.SpeedOfLight;
bool holds = true;
foreach (double ellipticity in new[] { 0.0, 1.0 })
{
    var laser = new Laser
    {
        Wavelength = Length.Micrometers(0.8),
        A0 = A0,
        Envelope = Envelope.Flattop,
        TotalCycles = 24,
        Ellipticity = ellipticity,
    };
    var problem = new Problem
    {
        Lasers = [laser],
        Beam = new Beam { Count = 1, Gamma = 1 },
        Output = new Output { Trajectories = 1 },
    };
    Trajectory track = new Tracker().Track(problem).Trajectories[0];

    // For an electron that was at rest, proper time keeps step with the phase: these are twenty whole cycles of the flat top.
    double Mean(Func<TrackPoint, double> quantity) => track.Average(quantity, Time.Seconds(2 * Cycle), Time.Seconds(22 * Cycle));
    var u = new Vector3D(Mean(point => point.U.X), Mean(point => point.U.Y), Mean(point => point.U.Z));
    double squaredMass = Math.Pow(Mean(point => point.Gamma), 2) - u.Dot(u);

    double expected = 1 + A0 * A0 * (1 + ellipticity * ellipticity) / 2;
    Console.WriteLine($"Ellipticity {ellipticity}: m*²/m² = {squaredMass:F4}, and theory gives {expected}.");
    holds &= Math.Abs(squaredMass / expected - 1) < 1e-3;
}

return holds ? 0 : 1;
