using Worldline;
using Worldline.Gpu;

var laser = new Laser
{
    Wavelength = Length.Micrometers(0.8),
    A0 = 30,
    Duration = Time.Femtoseconds(30),
    Waist = Length.Micrometers(3),
};
var beam = new Beam { Count = 10_000, Gamma = 500, Radius = Length.Micrometers(1) };

TrackingResult result = new Tracker().Track(new Problem { Lasers = [laser], Beam = beam });
Console.WriteLine($"Mean γ falls from 500 to {result.Summary.MeanGamma:F1}.");
Console.WriteLine($"The first particle leaves with γ = {result.Particles[0].Gamma:F1}.");
