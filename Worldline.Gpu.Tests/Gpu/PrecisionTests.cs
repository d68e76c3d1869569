using static Worldline.Tests.Setups;

namespace Worldline.Tests;

public sealed class PrecisionTests
{
    [Test]
    public void SingleDoesNotOverflowHeadOn([ValueSource(typeof(Machine), nameof(Machine.Kernels))] string device)
    {
        FinalParticle final = Machine.Tracker(device).One(HeadOn(Gaussian(100), 1e7).InSingle());
        Assert.That(final.Gamma - final.U.Z, Is.EqualTo(180.2233).Within(0.1).Percent);
    }

    [Test]
    public void SingleDoesNotStallWithTheWave(
        [ValueSource(typeof(Machine), nameof(Machine.Kernels))] string device,
        [Values] bool stopsAtTime
    )
    {
        Problem problem = HeadOn(Cos2(100), 1).InSingle() with
        {
            Beam = Beam.Of(
                new Particle { U = (0, 0, 1e7), Position = (default, default, Length.Micrometers(stopsAtTime ? 0.3 : 3)) }
            ),
            Stop = new Stop { Time = stopsAtTime ? Time.Seconds(20) : null },
        };
        problem = problem with { Solver = problem.Solver with { MaxSteps = 2000 } };
        Comparison.Run(problem, Machine.Tracker(device), new ComparisonOptions { Against = Yardstick.ClosedForm }).MustAgree();
    }

    /// <summary>Problems whose error estimates are all rounding at these tolerances.</summary>
    [Test]
    public void SingleEndsAtAnyTolerance([Values(1e-6, 1e-9)] double tolerance, [Values] bool general, [Values] Radiation force)
    {
        foreach (Laser laser in new[] { Gaussian(20, 100), Gaussian(1000, 30) })
        {
            Problem problem = HeadOn(laser, 50) with
            {
                Lasers = general ? [laser, Cos2(0)] : [laser],
                Solver = new Solver { Precision = Precision.Single, Radiation = force, Tolerance = tolerance, MaxSteps = 20000 },
            };
            Assert.That(Machine.Cpu.One(problem).Status, Is.EqualTo(ParticleStatus.Done));
        }
    }

    [Test]
    public void GauntSeriesIsGoodToAMillionthEverywhere()
    {
        List<Constant> table = [];
        var series = new Chebyshev(table, GauntSeries.Coefficients);
        var force = new QuantumForce<HostTable<Constant>>(new([.. table]), series, tau0: 1, comptonLength: 1);
        foreach (double chi in Enumerable.Range(-80, 161).Select(i => Math.Pow(10, i / 10.0)).Append(0))
        {
            Assert.That(
                force.Damping<Float64>(chi * chi).Value,
                Is.EqualTo(GauntFactor.At(chi)).Within(1e-5).Percent,
                $"χ = {chi}"
            );
        }
    }

    [Test]
    public void ElementaryFunctionsMeetTheirErrors(
        [ValueSource(typeof(Machine), nameof(Machine.Kernels))] string device,
        [Values] Precision precision
    )
    {
        bool single = precision == Precision.Single;
        var feed = new Arguments(single);
        var plan = new KernelPlan(HeadOn(Cos2(1), 1));
        Device found = Machine.Tracker(device).Choose().Devices[0];
        using IKernel kernel = (device, single) switch
        {
            ("cpu", true) => new LaneKernel<NativeLanes<float>, float, Functions<NativeLanes<float>>>(default, plan, 1),
            ("cpu", false) => new LaneKernel<WideLanes<double>, double, Functions<WideLanes<double>>>(default, plan, 1),
            (_, true) => new AcceleratorBackend<Float32>(found.Compiler, plan, feed.Count).Compile(default(Functions<Float32>)),
            _ => new AcceleratorBackend<Float64>(found.Compiler, plan, feed.Count).Compile(default(Functions<Float64>)),
        };
        kernel.Run(feed, 1, [], CancellationToken.None);
        Assert.That(feed.Errors, Has.All.LessThan(3 * Math.Pow(2, single ? -23 : -52)));
        Assert.That(feed.Errors.Max(), Is.Positive);
    }

    internal readonly struct Functions<T> : IStepper<T>
        where T : unmanaged, ILanes<T>, IReal<T>
    {
        public void Step<TRows>(ref State<T> particle, TRows sums)
            where TRows : struct, IRows<T>
        {
            T.SinCos(particle.X.Plus, out particle.Tau, out particle.Radiated);
            (particle.PeakW, particle.LastW) = (T.Exp(particle.X.Minus), T.Log(particle.X.X));
            particle.Proposal = Real.Atan2(particle.X.Minus, particle.X.Y);
            particle.Status = Ending.Done;
        }

        public T Intensity<TRows>(TRows sums, int point)
            where TRows : struct, IRows<T> => 0;
    }

    /// <summary>Seeded arguments over the stated ranges, and the errors against <see cref="Math"/>.</summary>
    private sealed class Arguments(bool single) : IFeed
    {
        public int Count => 4000;

        public double[] Errors { get; } = [.. Enumerable.Repeat(double.NaN, 4000)];

        public void Load(int index, out State<Float64> particle)
        {
            var random = new Random(index);
            double Draw(double size) => size * (2 * random.NextDouble() - 1) * (index % 2 == 0 ? 1 : 0.01);
            Float64 Round(double value) => single ? (float)value : value;
            double range = single ? 84 : 699;
            particle = new()
            {
                X = new(Round(Draw(single ? 1e3 : 1e6)), Round(Draw(range)), Round(Math.Exp(Draw(range))), Round(Draw(range))),
            };
        }

        public void Store(int index, in State<Float64> particle)
        {
            FourVector<Float64> x = particle.X;
            double log = Math.Log(x.X.Value);
            double[] errors =
            [
                particle.Tau.Value - Math.Sin(x.Plus.Value),
                particle.Radiated.Value - Math.Cos(x.Plus.Value),
                particle.PeakW.Value / Math.Exp(x.Minus.Value) - 1,
                (particle.LastW.Value - log) / Math.Max(1, Math.Abs(log)),
                (particle.Proposal.Value - Math.Atan2(x.Minus.Value, x.Y.Value)) / Math.PI,
            ];
            Errors[index] = errors.Select(Math.Abs).Aggregate(Math.Max);
        }

        public double Weight(int index) => 0;
    }
}
