using static Worldline.Tests.Setups;

namespace Worldline.Tests;

/// <summary>Figures from other codes' tests, and mistakes that trackers have made. The last digit of each is rounded.</summary>
[TestFixtureSource(typeof(Machine), nameof(Machine.Devices))]
public sealed class AnswerTests(string device)
{
    private Tracker Tracker => Machine.Tracker(device);

    /// <summary>WarpX, Examples/Tests/radiation_reaction.</summary>
    [TestCase(50, 38.228231)]
    [TestCase(200, 89.561633)]
    [TestCase(1000, 139.550641)]
    public void CoolsInAMagneticField(double u, double gamma)
    {
        Problem problem = InUniform(
            default,
            (0, 0, 3212923.8167),
            (u, 0, 0),
            Time.Femtoseconds(3.0813331),
            Radiation.LandauLifshitz
        );
        Assert.That(Tracker.One(problem).Gamma, Is.EqualTo(gamma).Within(3e-6));
    }

    /// <summary>Ptarmigan's lp_deflection, whose cycle-averaged theory gives 3.22816 mrad.</summary>
    [Test]
    public void IsDeflectedByAFocus()
    {
        Problem problem = HeadOn(
            Gaussian(100, 26.685128) with
            {
                Waist = Length.Micrometers(4),
                Order = 1,
            },
            double.Hypot(1, 1000),
            Radiation.None
        );
        Vector3D u = Tracker
            .One(problem with { Beam = problem.Beam with { Position = (default, Length.Micrometers(2), default) } })
            .U;
        Assert.That(1e3 * Math.Atan2(u.Y, -u.Z), Is.EqualTo(3.22870).Within(2e-5));
    }

    /// <summary>Smilei's tst1d_09_rad_electron_laser_collision, where Smilei itself leaves 0.075285.</summary>
    [Test]
    public void LosesMostOfItsEnergyInACircularPulse()
    {
        Laser laser = Gaussian(70.711, 28.04929) with
        {
            Wavelength = Length.Micrometers(1),
            Ellipticity = 1,
            GaussianOrder = 2,
            EnvelopeOn = EnvelopeOn.Field,
        };
        const double Gamma = 1000 / 0.511;
        Assert.That((Tracker.One(HeadOn(laser, Gamma)).Gamma - 1) / (Gamma - 1), Is.EqualTo(0.075726).Within(1e-6));
    }

    [TestCase(false, 2.393394)]
    [TestCase(true, 0.65)]
    public void EndsAtRestAlongTheWave(bool flatTop, double micrometers)
    {
        Laser laser = flatTop ? Cos2(1, 4.5) with { Envelope = Envelope.Flattop } : Gaussian(1);
        FinalParticle final = Tracker.One(
            HeadOn(laser, 1, Radiation.None) with
            {
                Solver = new Solver { Radiation = Radiation.None, Tolerance = 1e-9 },
            }
        );
        Assert.That(final.U.Norm, Is.LessThan(1e-7));
        Assert.That(final.Position.Z.InMicrometers, Is.EqualTo(micrometers).Within(1e-6));
    }

    [TestCase(1e7, 180.2233)]
    [TestCase(2000, 172.4548)]
    public void ForgetsItsStartingEnergy(double gamma, double lightFront)
    {
        FinalParticle final = Tracker.One(HeadOn(Gaussian(100), gamma));
        Assert.That(final.Gamma - final.U.Z, Is.EqualTo(lightFront).Within(1e-4));
    }

    [Test]
    public void StartsFromRest()
    {
        FinalParticle final = Tracker.One(InUniform((0, 0, 1e9), default, default, Time.Picoseconds(1), Radiation.None));
        Assert.That(final.U.Z, Is.EqualTo(-0.5866792).Within(1e-7));
        Assert.That(final.Position.Z.InMicrometers, Is.EqualTo(-81.44974).Within(1e-5));
    }

    /// <summary>Ptarmigan's gaunt_factor_table, seen as the ratio of the powers radiated in a magnetic field.</summary>
    [TestCase(0.0025, 0.985407911)]
    [TestCase(0.12, 0.616005321)]
    [TestCase(0.7, 0.238823542)]
    [TestCase(2.5, 0.0811368106)]
    [TestCase(25, 0.00630624132)]
    [TestCase(250, 0.000338116664)]
    public void HasTheGauntFactor(double chi, double gaunt)
    {
        const double Critical =
            Constants.ElectronMass * Constants.ElectronMass * C * C / (Constants.ElementaryCharge * Constants.ReducedPlanck);
        double Radiated(Radiation radiation) =>
            Tracker
                .One(InUniform(default, (0, 0, chi * Critical / 1e4), (1e4, 0, 0), Time.Seconds(1e-26), radiation))
                .RadiatedEnergy.InJoules;
        Assert.That(Radiated(Radiation.QuantumCorrected) / Radiated(Radiation.None), Is.EqualTo(gaunt).Within(1e-4).Percent);
    }

    [Test]
    public void WeighsASpectrumOnceNotTwice([Values] bool directed)
    {
        var spectrum = new Spectrum
        {
            Direction = directed ? new Vector3D(0, 0, -1) : null,
            Energy = (Energy.KiloElectronVolts(5), Energy.KiloElectronVolts(80)),
            Points = 9,
        };
        Problem problem = HeadOn(Cos2(2, 3), 100) with { Spectra = [spectrum] };
        Particle start = problem.StartingParticles().Single();
        IReadOnlyList<double> Of(params Particle[] particles) =>
            Tracker.Track(problem with { Beam = Beam.Of(particles) }).Summary.Spectra[0].Intensities;
        Assert.That(Of(start).Max(), Is.Positive);
        Assert.That(Of(start with { Weight = 2 }), Is.EqualTo(Of(start, start)).Within(1e-10).Percent);
    }
}
