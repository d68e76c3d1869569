using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Worldline.Gpu;

/// <summary>
/// The <c>cpu</c> device: the kernel source on the widest vectors that the processor has. It does not load ILGPU.
/// </summary>
internal static class LaneBackend
{
    public static int Bits => Vector512.IsHardwareAccelerated ? 512 : 8 * System.Numerics.Vector<byte>.Count;

    /// <summary>The vector type within a lane number, and how many of them it has.</summary>
    public static (Type Vector, int Count) Shape<T>()
    {
        Type type = typeof(T);
        while (type.Assembly == typeof(LaneBackend).Assembly)
        {
            type = type.GetFields()[0].FieldType;
        }

        return (type, 8 * Unsafe.SizeOf<T>() / Bits);
    }

    public static IKernel Build(KernelPlan plan, int threads) =>
        plan.IsSingle ? Build<float>(plan, threads) : Build<double>(plan, threads);

    private static IKernel Build<TElement>(KernelPlan plan, int threads)
        where TElement : unmanaged =>
        !Vector512.IsHardwareAccelerated ? Build<NativeLanes<TElement>, TElement>(plan, threads)
        : HasRoomForPairs(plan) ? Build<Pair<WideLanes<TElement>>, TElement>(plan, threads)
        : Build<WideLanes<TElement>, TElement>(plan, threads);

    /// <summary>
    /// Two stages fit AVX-512's 32 registers only in the simplest fields. There pairs are a fifth faster, and elsewhere slower.
    /// </summary>
    private static bool HasRoomForPairs(KernelPlan plan) => plan.LoneLaser is { Waist: null } or { Order: 1 };

    private static IKernel Build<T, TElement>(KernelPlan plan, int threads)
        where T : unmanaged, ILanes<T>, IReal<T>
        where TElement : unmanaged =>
        new KernelBuilder<T, HostTable<Constant>, HostTable<PlacedLaser>>(new Backend<T, TElement>(plan, threads), plan).Build();

    private sealed class Backend<T, TElement>(KernelPlan plan, int threads)
        : IBackend<T, HostTable<Constant>, HostTable<PlacedLaser>>
        where T : unmanaged, ILanes<T>, IReal<T>
        where TElement : unmanaged
    {
        public bool Flattens => true;

        public HostTable<Constant> Upload(Constant[] numbers) => new(numbers);

        public HostTable<PlacedLaser> Upload(PlacedLaser[] lasers) => new(lasers);

        public IKernel Compile<TStepper>(TStepper stepper)
            where TStepper : struct, IStepper<T> => new LaneKernel<T, TElement, TStepper>(stepper, plan, threads);
    }
}

/// <summary>An array without bounds checks. The same indices are checked when the kernels run on <c>ilgpu-cpu</c>.</summary>
internal readonly struct HostTable<TItem>(TItem[] items) : ITable<TItem>
    where TItem : unmanaged
{
    public ref TItem this[int index]
    {
        [MethodImpl(Inline)]
        get => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(items), index);
    }
}

internal readonly struct HostRows<T>(T[] rows) : IRows<T>
    where T : unmanaged
{
    public T this[int row]
    {
        [MethodImpl(Inline)]
        get => rows[row];
        [MethodImpl(Inline)]
        set => rows[row] = value;
    }
}
