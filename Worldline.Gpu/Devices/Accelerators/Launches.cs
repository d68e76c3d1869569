using ILGPU;

namespace Worldline.Gpu;

/// <summary>
/// The entry points that ILGPU compiles. Memory is a structure of arrays: neighbouring threads read neighbouring numbers.
/// </summary>
internal static class Launches
{
    /// <summary>
    /// How many particles one thread of <see cref="SumSpectrum"/> adds up. The host adds the rest, in double precision.
    /// </summary>
    public const int SumBlock = 64;

    /// <summary>Gives each listed particle up to a number of steps, and reports which are still running.</summary>
    public static void Track<T, TStepper>(
        Index1D thread,
        TStepper stepper,
        ArrayView<T> states,
        ArrayView<T> sums,
        ArrayView<int> listed,
        int stride,
        int steps
    )
        where T : unmanaged, ILanes<T>, IReal<T>
        where TStepper : struct, IStepper<T>
    {
        int index = listed[thread];
        var rows = new DeviceRows<T>(states, index, stride);
        State<T> particle = State<T>.Load(rows);
        for (int step = 0; step < steps && T.Any(particle.Running()); step++)
        {
            stepper.Step(ref particle, new DeviceRows<T>(sums, index, stride));
        }

        particle.Store(rows);
        listed[thread] = T.Any(particle.Running()) ? index : -1;
    }

    /// <summary>
    /// Adds up weighted intensities. Each thread has one point and every <paramref name="blocks"/>-th particle.
    /// </summary>
    public static void SumSpectrum<T, TStepper>(
        Index1D thread,
        TStepper stepper,
        ArrayView<T> sums,
        ArrayView<T> weights,
        ArrayView<T> partial,
        int stride,
        int blocks
    )
        where T : unmanaged, ILanes<T>, IReal<T>
        where TStepper : struct, IStepper<T>
    {
        T total = 0;
        for (int index = thread.X % blocks; index < weights.IntLength; index += blocks)
        {
            total += weights[index] * stepper.Intensity(new DeviceRows<T>(sums, index, stride), thread.X / blocks);
        }

        partial[thread] = total;
    }
}

internal readonly struct DeviceTable<TItem>(ArrayView<TItem> items) : ITable<TItem>
    where TItem : unmanaged
{
    public ref TItem this[int index] => ref items[index];
}

internal readonly struct DeviceRows<T>(ArrayView<T> rows, int column, int stride) : IRows<T>
    where T : unmanaged
{
    public T this[int row]
    {
        get => rows[row * stride + column];
        set => rows[row * stride + column] = value;
    }
}
