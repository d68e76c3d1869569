using ILGPU.Runtime.Cuda;

namespace Worldline.Gpu;

/// <summary>How many workers a run has, and how large its chunks may be for the memory of the host and of the devices.</summary>
internal sealed class Workforce
{
    /// <summary>At 256 bytes for a particle's start and end, and 160 more while it is on its way, this is about 200 MB.</summary>
    private const int MostParticlesInFlight = 480_000;
    private const long MostSpectrumBytes = 64 << 20;

    /// <summary>A sleeping core can take milliseconds to join in, so even the quickest chunk should take far longer.</summary>
    private const int ParticlesPerThread = 65536;

    private readonly Problem problem;
    private readonly IReadOnlyList<Device> devices;
    private readonly int workersPerDevice;

    public Workforce(Problem problem, DeviceChoice choice, int threads, int? chunkSize, long particles)
    {
        (this.problem, devices, Threads, DeviceName) = (problem, choice.Devices, threads, choice.Name);

        // A GPU has two workers, so that one transfers while the other computes, and a spare chunk for the host to work on.
        // The processor has one chunk: nothing is gained by reading and writing on the cores that are tracking.
        bool offloads = devices[0].Kind is DeviceKind.Cuda or DeviceKind.OpenCL;
        workersPerDevice = offloads ? 2 : 1;
        Chunks = offloads ? 3 * devices.Count + (devices.Count > 1 ? 2 : 0) : 1;
        long largest = Math.Min(MostParticlesInFlight / Chunks, offloads ? int.MaxValue : (long)ParticlesPerThread * threads);
        LargestChunk = (int)Math.Max(1, Math.Min(chunkSize ?? largest, particles));

        // A small beam is still shared among all devices.
        long share = Math.Max(1, particles / devices.Count);
        FirstChunk = (int)Math.Min(LargestChunk, chunkSize ?? Math.Min(share, offloads ? 1024 : 32 * threads));
        ChunkSeconds = offloads ? 4 : 1;
    }

    public string DeviceName { get; }

    public int Threads { get; }

    /// <summary>How many chunks exist at once.</summary>
    public int Chunks { get; }

    public int FirstChunk { get; }

    public int LargestChunk { get; }

    /// <summary>Chunks stop growing at about this time, which is what an interrupted run can lose.</summary>
    public double ChunkSeconds { get; }

    /// <summary>Creates the workers one by one, going round the devices.</summary>
    public IEnumerable<IWorker> Hire()
    {
        long[] shares = [.. devices.Select(MemoryShare)];
        return Enumerable.Range(0, workersPerDevice).SelectMany(_ => devices.Zip(shares, Hire));
    }

    /// <summary>The bytes that each of a device's kernels may take: together two thirds of what is free.</summary>
    private long MemoryShare(Device device)
    {
        long free =
            device.Kind is DeviceKind.Cpu or DeviceKind.Reference ? 0
            : device.Compiler.Accelerator is CudaAccelerator cuda ? device.Compiler.Guard(cuda.GetFreeMemory)
            : device.Compiler.Accelerator.MemorySize / 2;
        return free / 3 * 2 / (workersPerDevice * (1 + problem.Spectra.Count));
    }

    private IWorker Hire(Device device, long bytes) =>
        device.Kind switch
        {
            DeviceKind.Reference => new ReferenceWorker(problem, Threads),
            DeviceKind.Cpu => new KernelWorker(problem, plan => LaneBackend.Build(plan, Threads)),
            _ => new KernelWorker(problem, plan =>
                plan.IsSingle
                    ? new AcceleratorBackend<Float32>(device.Compiler, plan, Capacity(device, plan, bytes)).Build()
                    : new AcceleratorBackend<Float64>(device.Compiler, plan, Capacity(device, plan, bytes)).Build()
            ),
        };

    /// <summary>How many particles a kernel holds at once. It works through a larger chunk in pieces.</summary>
    private int Capacity(Device device, KernelPlan plan, long bytes)
    {
        const int Warp = 32;
        long each = (plan.IsSingle ? 4L : 8L) * (State<Float64>.Rows + plan.SumRows + plan.Points / Warp + 2);
        long fits = bytes / each / Warp * Warp;
        if (fits == 0)
        {
            throw new DeviceNotFoundException(
                $"{device} has too little free memory for this problem. Free some, use fewer spectrum points, or use cpu."
            );
        }

        long wanted = plan.Spectrum is null
            ? Math.Max(LargestChunk, problem.Output.Trajectories > 0 ? 1024 : 0)
            : Math.Clamp(MostSpectrumBytes / (workersPerDevice * problem.Spectra.Count) / each, 1, LargestChunk);
        return (int)Math.Min(fits, wanted);
    }
}
