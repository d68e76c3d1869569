using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Worldline.Gpu;

namespace Worldline.Benchmarks;

/// <summary>What the kernels compute: their PTX, their operations, and how near the processor's peak they run.</summary>
internal static class Arithmetic
{
    public static void ReportPtx()
    {
        Console.WriteLine($"{"kernel",-20}{"instructions",14}{"local bytes",13}{"seconds",9}");
        foreach ((string name, Problem problem) in Workloads.Kernels(1))
        {
            var clock = Stopwatch.StartNew();
            var listing = PtxListing.Of(new KernelPlan(problem));
            Console.WriteLine(
                $"{name,-20}{listing.Instructions.Count(),14}{listing.LocalBytes,13}{clock.Elapsed.TotalSeconds,9:0.0}"
            );
        }
    }

    /// <summary>An operation is one that the flattened step does on each lane, and a fused multiply-add is two.</summary>
    public static void ReportPeak()
    {
        double peak = Enumerable.Range(0, 5).Max(_ => PeakOperations());
        Console.WriteLine(
            $"measured peak: {peak / 1e9:0} G operations/s in double precision\n"
                + $"{"kernel",-20}{"operations per evaluation",27}{"evaluations",13}{"share of peak",15}"
        );
        foreach (
            (string name, Problem problem) in Workloads
                .Kernels(50_000)
                .Where(kernel => kernel.Value.Solver.Precision == Precision.Double)
        )
        {
            var counter = new StepCounter(problem);
            double seconds = Enumerable.Range(0, 3).Min(_ => Ratios.Seconds(problem));
            double share = counter.Steps * counter.Operations * problem.ParticleCount / seconds / peak;
            Console.WriteLine(
                $"{name,-20}{counter.Operations / DormandPrince.Stages,27}"
                    + $"{counter.Steps * DormandPrince.Stages,13:0}{share,15:P0}"
            );
        }
    }

    private static double PeakOperations()
    {
        const int Rounds = 20_000_000,
            Chains = 12;
        var clock = Stopwatch.StartNew();
        Parallel.For(0, Environment.ProcessorCount, _ =>
        {
            if (Vector512.IsHardwareAccelerated)
            {
                Spin<WideLanes<double>>(Rounds, 0.999);
            }
            else
            {
                Spin<NativeLanes<double>>(Rounds, 0.999);
            }
        });
        int lanes = Vector512.IsHardwareAccelerated ? Vector512<double>.Count : Vector<double>.Count;
        return 2.0 * Rounds * Chains * lanes * Environment.ProcessorCount / clock.Elapsed.TotalSeconds;
    }

    [MethodImpl(Jit.Hot)]
    private static T Spin<T>(int rounds, T x)
        where T : unmanaged, ILanes<T>, IReal<T>
    {
        T a = 1,
            b = 2,
            c = 3,
            d = 4,
            e = 5,
            f = 6,
            g = 7,
            h = 8,
            i = 9,
            j = 10,
            k = 11,
            l = 12;
        for (int round = 0; round < rounds; round++)
        {
            (a, b, c, d) = (T.MulAdd(a, x, x), T.MulAdd(b, x, x), T.MulAdd(c, x, x), T.MulAdd(d, x, x));
            (e, f, g, h) = (T.MulAdd(e, x, x), T.MulAdd(f, x, x), T.MulAdd(g, x, x), T.MulAdd(h, x, x));
            (i, j, k, l) = (T.MulAdd(i, x, x), T.MulAdd(j, x, x), T.MulAdd(k, x, x), T.MulAdd(l, x, x));
        }

        return a + b + c + d + e + f + g + h + i + j + k + l;
    }
}
