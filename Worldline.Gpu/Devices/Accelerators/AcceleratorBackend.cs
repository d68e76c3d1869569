using ILGPU;
using ILGPU.Runtime;

namespace Worldline.Gpu;

/// <summary>
/// The <c>cuda</c>, <c>opencl</c> and <c>ilgpu-cpu</c> devices: the kernel source on one scalar for each thread.
/// </summary>
internal sealed class AcceleratorBackend<T>(Compiler compiler, KernelPlan plan, int capacity)
    : IBackend<T, DeviceTable<Constant>, DeviceTable<PlacedLaser>>
    where T : unmanaged, ILanes<T>, IReal<T>
{
    private readonly Stack<IDisposable> owned = new();

    public bool Flattens => false;

    public IKernel Build()
    {
        try
        {
            return new KernelBuilder<T, DeviceTable<Constant>, DeviceTable<PlacedLaser>>(this, plan).Build();
        }
        catch (Exception error)
        {
            Compiler.Release(owned);
            if (error is AcceleratorException fault)
            {
                throw compiler.Fault(fault);
            }

            throw;
        }
    }

    public DeviceTable<Constant> Upload(Constant[] numbers) => Table(numbers);

    public DeviceTable<PlacedLaser> Upload(PlacedLaser[] lasers) => Table(lasers);

    public IKernel Compile<TStepper>(TStepper stepper)
        where TStepper : struct, IStepper<T>
    {
        foreach (Field own in plan.Problem.Fields)
        {
            OwnFieldCheck.Require<T>(own, compiler);
        }

        return new AcceleratorKernel<T, TStepper>(compiler, stepper, plan, capacity, owned);
    }

    private DeviceTable<TItem> Table<TItem>(TItem[] items)
        where TItem : unmanaged
    {
        MemoryBuffer1D<TItem, Stride1D.Dense> buffer = compiler.Accelerator.Allocate1D(items);
        owned.Push(buffer);
        return new DeviceTable<TItem>(buffer.View);
    }
}
