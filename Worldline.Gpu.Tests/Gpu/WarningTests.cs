using static Worldline.Tests.Setups;

namespace Worldline.Tests;

public sealed class WarningTests
{
    private static readonly Spectrum AllAngles =
        new() { Energy = (Energy.ElectronVolts(1), Energy.ElectronVolts(2)), Points = 2 };

    [Test]
    public void WarnsWhereTheModelEnds()
    {
        Assert.That(Warnings(HeadOn(Cos2(10), 100)), Is.Empty);
        Assert.That(Warnings(HeadOn(Cos2(50), 2000)), Has.One.Contains("χ reaches 0.4"));
        Assert.That(Warnings(HeadOn(Cos2(50), 2000, Radiation.QuantumCorrected)), Is.Empty);
        Laser tight = Cos2(1) with { Waist = Length.Micrometers(0.8), Order = 1 };
        Assert.That(Warnings(HeadOn(tight, 9)), Has.One.Contains("about 10%"));
        Assert.That(Warnings(HeadOn(Cos2(1), 9) with { Spectra = [AllAngles] }), Has.One.Contains("locally constant"));
    }

    [Test]
    public void WarnsWhereSinglePrecisionEnds()
    {
        Problem problem = HeadOn(Cos2(10), 9).InSingle();
        Problem tight = problem with { Solver = problem.Solver with { Tolerance = 1e-9 } };
        Problem harmonics = problem with { Spectra = [AllAngles with { Direction = (0, 0, -1) }] };
        Assert.That(tight.GetWarnings(), Has.One.Contains("cannot hold the tolerance"));
        Assert.That(harmonics.GetWarnings(), Has.One.Contains("harmonics"));
    }

    [Test]
    public void WarnsOfAFirstOrderStepThatSkipsALaser()
    {
        // At γ = 100 the phase of the laser that is met runs (γ + u)² = 39998 times as fast as that of the one that follows.
        Laser following = Cos2(2) with { Direction = (0, 0, -1) };
        Problem problem = HeadOn(following, 100) with { Solver = new Solver { Method = Method.FirstOrder } };
        Assert.That((problem with { Lasers = [following, Cos2(2)] }).GetWarnings(), Has.One.Contains("5E+03 rad of laser 2"));
        Assert.That((problem with { Lasers = [Cos2(2), following] }).GetWarnings(), Is.Empty);
    }

    [Test]
    public void WarnsOfAPulseThatMayNeverPass([Values(-1, 1)] int sign)
    {
        var uniform = new Uniform { Electric = (default, default, ElectricField.VoltsPerMeter(sign * 1e11)) };
        Problem problem = HeadOn(Cos2(1), 2) with { Uniform = uniform };
        Assert.That(problem.GetWarnings(), Has.Exactly(sign < 0 ? 1 : 0).Contains("never pass"));
    }

    /// <summary>A Gaussian of 30 fs has 1% of its peak field 54.7 fs before it, and a cos² of 6 cycles 7.5 fs before.</summary>
    [TestCase(true, -56, 0)]
    [TestCase(true, -53, 1)]
    [TestCase(false, -7.6, 0)]
    [TestCase(false, -7.4, 1)]
    [TestCase(false, 5000, 1)]
    public void WarnsOfGivenParticlesThatMissThePulsesFront(bool gaussian, double femtoseconds, int warnings)
    {
        var beam = Beam.Of(new Particle { Time = Time.Femtoseconds(femtoseconds), U = (0, 0, -10) });
        var problem = new Problem { Lasers = [gaussian ? Gaussian(1) : Cos2(1)], Beam = beam };
        Assert.That(problem.GetWarnings(), Has.Exactly(warnings).Contains("miss its front"));
        Assert.That((problem with { Beam = beam with { Aim = true } }).GetWarnings(), Is.Empty);
    }

    [Test]
    public void WarnsOfKeysWithNoEffectAndOfALongSpin()
    {
        Problem problem = HeadOn(Cos2(1) with { Order = 1 }, 9);
        Assert.That(
            (problem with { Beam = problem.Beam with { Spin = (1, 0, 0) } }).GetWarnings(),
            Has.One.Contains("order has no effect").And.One.Contains("beam.spin has no effect")
        );
        Problem spinning = problem with { Beam = Beam.Of(new Particle { Spin = (3, 0, 4) }), Solver = new() { Spin = true } };
        Assert.That(spinning.GetWarnings(), Has.One.Contains("length 5"));
    }

    private static IReadOnlyList<string> Warnings(Problem problem) => Machine.Cpu.Track(problem).Summary.Warnings;
}
