using BenchmarkDotNet.Attributes;
using Worldline.Gpu;

namespace Worldline.Benchmarks;

/// <summary>
/// The time for each particle, from generation to its result, at the default tolerance. What is allocated is the chunks' buffers.
/// </summary>
[MemoryDiagnoser]
public class KernelBenchmarks
{
    private const int Count = 100_000;

    public static IEnumerable<string> Names => Workloads.Kernels(1).Keys;

    [ParamsSource(nameof(Names))]
    public string Kernel { get; set; } = "";

    [Benchmark(OperationsPerInvoke = Count)]
    public int Track() => new Tracker(Workloads.Device).Stream(Workloads.Kernels(Count)[Kernel]).Sum(chunk => chunk.Count);
}
