using static Worldline.Tests.Setups;

namespace Worldline.Tests;

/// <summary>The error of u stays within 100 times the tolerance in the problems that magnify it most.</summary>
public sealed class ToleranceTests
{
    private static readonly ComparisonOptions Exact = new() { Against = Yardstick.ClosedForm };

    [Test]
    public void AtALabTimeWithinAStrongPulse(
        [ValueSource(typeof(Machine), nameof(Machine.Kernels))] string device,
        [Values(1e-3, 1e-8)] double tolerance
    )
    {
        Problem problem = Bunch(Gaussian(1800, 26), 8, Radiation.None, tolerance) with
        {
            Stop = new Stop { Time = Time.Femtoseconds(40) },
        };
        AssertWithinPromise(Comparison.Run(problem, Machine.Tracker(device), Exact));
    }

    [Test]
    public void ATrackEndsOnTheResultOfItsLastAttempt()
    {
        Problem problem = Bunch(Gaussian(200, 10), 8, Radiation.None, 1e-3) with
        {
            Stop = new Stop { Time = Time.Femtoseconds(40) },
            Output = new Output { Trajectories = 1, Audit = 0 },
        };
        IReadOnlyList<TrackPoint> points = Machine.Cpu.Track(problem).Trajectories[0].Points;
        Particle start = problem.StartingParticles().First();
        Trajectory exact = ClosedForm.Trace(problem, start, points.Select(point => point.ProperTime));
        Assert.That(points.Zip(exact.Points, (got, want) => (got.U - want.U).Norm / want.Gamma), Has.All.LessThan(1e-3));
    }

    [TestCase(1756, 20, 374, 1e-6)]
    [TestCase(1000, 30, 1000, 1e-6)]
    [TestCase(500, 30, 5000, 1e-3)]
    [TestCase(340, 100, 150, 1e-3)]
    public void WhereRadiationTurnsTheBeamRound(double a0, double femtoseconds, double gamma, double tolerance)
    {
        Problem problem = Bunch(Gaussian(a0, femtoseconds), gamma, Radiation.LandauLifshitzReduced, tolerance);
        AssertWithinPromise(Comparison.Run(problem, Machine.Cpu, Exact));
    }

    [TestCase(7, 70_000, 1e-6)]
    [TestCase(300, 1000, 1e-10)]
    public void OverManyKinksOfTheGauntFactor(double a0, double gamma, double tolerance) =>
        AssertWithinPromise(
            Comparison.Run(Bunch(Cos2(a0, 100), gamma, Radiation.QuantumCorrected, tolerance), Machine.Cpu, new() { Sample = 4 })
        );

    [Test]
    public void InSinglePrecisionForABeamThatFollowsTheSecondLaser()
    {
        Laser met = Cos2(20) with { Waist = Length.Micrometers(5) };
        Problem problem = Bunch(met, 500, Radiation.LandauLifshitz, 1e-5).InSingle();
        problem = problem with
        {
            Lasers = [met, met with { Direction = (1, 0, -1), Polarization = (0, 1, 0) }],
            Beam = problem.Beam with { Direction = (1, 0, -1), Length = default },
        };
        AssertWithinPromise(Comparison.Run(problem, Machine.Cpu, new() { Sample = 4 }));
    }

    private static Problem Bunch(Laser laser, double gamma, Radiation radiation, double tolerance) =>
        HeadOn(laser, gamma) with
        {
            Beam = new Beam
            {
                Count = 32,
                Gamma = gamma,
                EnergySpread = 0.2,
                Length = Length.Micrometers(1),
            },
            Solver = new Solver { Radiation = radiation, Tolerance = tolerance },
        };

    private static void AssertWithinPromise(Comparison comparison) =>
        Assert.That(comparison.Discrepancies.Single(each => each.Quantity == "momentum").Agrees, comparison.ToString());
}
