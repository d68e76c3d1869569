// A field of your own: an undulator, whose line on the axis is checked against the resonance formula.
using Worldline;
using Worldline.Gpu;

const double Gamma = 2000, Teslas = 0.8, Period = 0.02;

var undulator = new OwnField<Undulator>(new Undulator(Teslas, 2 * Math.PI / Period))
{
    ShortestScale = Length.Meters(Period),
    Extent = Extent.Slab((0, 0, 1), Length.Meters(0), Length.Meters(40 * Period)),
};
var problem = new Problem
{
    Fields = [undulator],
    Beam = new Beam { Count = 1, Gamma = Gamma, Direction = (0, 0, 1) },
    Spectra =
    [
        new Spectrum { Direction = (0, 0, 1), Energy = (Energy.ElectronVolts(220), Energy.ElectronVolts(250)), Points = 601 },
    ],
};
SpectrumResult spectrum = new Tracker().Track(problem).Summary.Spectra[0];
double peak = spectrum.Energies.Zip(spectrum.Intensities).MaxBy(point => point.Second).First.InElectronVolts;

// λ = Period (1 + K²/2)/(2γ²), with K = eB Period/(2π mc).
double k = Constants.ElementaryCharge * Teslas * Period / (2 * Math.PI * Constants.ElectronMass * Constants.SpeedOfLight);
double wavelength = Period * (1 + k * k / 2) / (2 * Gamma * Gamma);
double resonance = Energy.Joules(2 * Math.PI * Constants.ReducedPlanck * Constants.SpeedOfLight / wavelength).InElectronVolts;
Console.WriteLine($"K = {k:F3}: the line is at {peak:F1} eV, and the resonance formula gives {resonance:F1} eV.");
return Math.Abs(peak / resonance - 1) < 1e-3 ? 0 : 1;

internal readonly struct Undulator(Constant teslas, Constant wavenumber) : IField
{
    public FieldValue<T> At<T>(T time, Triple<T> position)
        where T : unmanaged, IReal<T>
    {
        T y = wavenumber * position.Y, z = wavenumber * position.Z;
        return new() { Magnetic = new(0, teslas * Real.Cosh(y) * Real.Cos(z), teslas * Real.Sinh(y) * -Real.Sin(z)) };
    }
}
