using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;
using ILGPU;
using ILGPU.Algorithms;
using ILGPU.Runtime;

namespace Worldline.Gpu;

/// <summary>
/// Runs a stepper on an ILGPU accelerator, on a stream of its own, so that two of these overlap transfers with compute.
/// </summary>
internal sealed class AcceleratorKernel<T, TStepper> : IKernel
    where T : unmanaged, ILanes<T>, IReal<T>
    where TStepper : struct, IStepper<T>
{
    private readonly Compiler compiler;
    private readonly TStepper stepper;
    private readonly KernelPlan plan;
    private readonly int capacity;
    private readonly Stack<IDisposable> owned;
    private readonly AcceleratorStream stream;
    private readonly LaunchBudget budget = new();
    private readonly TrackLauncher track;
    private readonly SumLauncher? sumSpectrum;
    private readonly Initializer<T, Stride1D.Dense>? clear;
    private readonly ArrayView<T> states,
        sums,
        partial;
    private readonly ArrayView<int> listed;
    private readonly T[] hostStates;
    private readonly int[] hostListed;

    public AcceleratorKernel(Compiler compiler, TStepper stepper, KernelPlan plan, int capacity, Stack<IDisposable> owned)
    {
        (this.compiler, this.stepper, this.plan, this.capacity, this.owned) = (compiler, stepper, plan, capacity, owned);
        Accelerator accelerator = compiler.Accelerator;
        track = compiler.Load<TrackLauncher>(Launches.Track<T, TStepper>);
        if (plan.Spectrum is not null)
        {
            sumSpectrum = compiler.Load<SumLauncher>(Launches.SumSpectrum<T, TStepper>);
            clear = compiler.Once(typeof(T), accelerator.CreateInitializer<T, Stride1D.Dense>);
        }

        stream = Own(accelerator.CreateStream());
        states = Own(accelerator.Allocate1D<T>((long)Stride(capacity) * State<T>.Rows)).View;
        sums = Own(accelerator.Allocate1D<T>(Math.Max(1, (long)Stride(capacity) * plan.SumRows))).View;
        partial = Own(accelerator.Allocate1D<T>(Math.Max(1, (long)Blocks(capacity) * plan.Points))).View;
        listed = Own(accelerator.Allocate1D<int>(capacity)).View;
        hostStates = GC.AllocateArray<T>(states.IntLength, pinned: true);
        hostListed = GC.AllocateArray<int>(capacity, pinned: true);
        Own(accelerator.CreatePageLockFromPinned(hostStates));
    }

    private delegate void TrackLauncher(
        AcceleratorStream stream,
        Index1D threads,
        TStepper stepper,
        ArrayView<T> states,
        ArrayView<T> sums,
        ArrayView<int> listed,
        int stride,
        int steps
    );

    private delegate void SumLauncher(
        AcceleratorStream stream,
        Index1D threads,
        TStepper stepper,
        ArrayView<T> sums,
        ArrayView<T> weights,
        ArrayView<T> partial,
        int stride,
        int blocks
    );

    public void Run(IFeed feed, long steps, double[] spectrum, CancellationToken cancellation)
    {
        try
        {
            for (int first = 0; first < feed.Count; first += capacity)
            {
                int count = Math.Min(capacity, feed.Count - first);
                Upload(feed, first, count);
                Track(count, steps, cancellation);
                Download(feed, first, count);
                AddSpectrum(feed, first, count, spectrum);
            }
        }
        catch (AcceleratorException fault)
        {
            throw compiler.Fault(fault);
        }
    }

    public void Dispose() => Compiler.Release(owned);

    /// <summary>Rows start on whole warps.</summary>
    private static int Stride(int count) => (count + 31) / 32 * 32;

    private static int Blocks(int count) => (count + Launches.SumBlock - 1) / Launches.SumBlock;

    [MethodImpl(Inline)]
    private static double Plain(T number) => T.IsSingle ? Unsafe.As<T, float>(ref number) : Unsafe.As<T, double>(ref number);

    [MethodImpl(Inline)]
    private static Span<double> Rows(ref State<Float64> particle) =>
        MemoryMarshal.Cast<State<Float64>, double>(new Span<State<Float64>>(ref particle));

    private static void InBatches(int count, Action<int, int> body) =>
        Parallel.ForEach(Partitioner.Create(0, count, 4096), range => body(range.Item1, range.Item2));

    private TResource Own<TResource>(TResource resource)
        where TResource : IDisposable
    {
        owned.Push(resource);
        return resource;
    }

    private void Upload(IFeed feed, int first, int count)
    {
        int stride = Stride(count);
        InBatches(count, [MethodImpl(Hot)] (from, to) =>
        {
            for (int i = from; i < to; i++)
            {
                feed.Load(first + i, out State<Float64> particle);
                Span<double> rows = Rows(ref particle);
                for (int row = 0; row < rows.Length; row++)
                {
                    hostStates[row * stride + i] = rows[row];
                }

                hostListed[i] = i;
            }
        });
        states.SubView(0, stride * State<T>.Rows).CopyFromCPU(stream, hostStates.AsSpan(0, stride * State<T>.Rows));
        if (clear is not null)
        {
            compiler.Launch(() => clear(stream, sums.SubView(0, stride * plan.SumRows), default));
        }
    }

    /// <summary>
    /// Launches until every particle has finished. Between launches the finished ones are struck from the list.
    /// </summary>
    private void Track(int count, long steps, CancellationToken cancellation)
    {
        long done = 0;
        for (int running = count; running > 0 && done < steps;)
        {
            cancellation.ThrowIfCancellationRequested();
            int now = (int)Math.Min(budget.Next(running, done), steps - done);
            ArrayView<int> list = listed.SubView(0, running);
            list.CopyFromCPU(stream, hostListed.AsSpan(0, running));
            long began = Stopwatch.GetTimestamp();
            compiler.Launch(() => track(stream, list.IntLength, stepper, states, sums, list, Stride(count), now));
            stream.Synchronize();
            budget.Record(running, now, Stopwatch.GetElapsedTime(began).TotalSeconds);
            list.CopyToCPU(stream, hostListed.AsSpan(0, running));
            running = KeepRunning(hostListed.AsSpan(0, running));
            done += now;
        }
    }

    [MethodImpl(Hot)]
    private static int KeepRunning(Span<int> list)
    {
        int kept = 0;
        foreach (int index in list)
        {
            list[kept] = index;
            kept += index >= 0 ? 1 : 0;
        }

        return kept;
    }

    private void Download(IFeed feed, int first, int count)
    {
        int stride = Stride(count);
        states.SubView(0, stride * State<T>.Rows).CopyToCPU(stream, hostStates.AsSpan(0, stride * State<T>.Rows));
        InBatches(count, [MethodImpl(Hot)] (from, to) =>
        {
            State<Float64> particle = default;
            Span<double> rows = Rows(ref particle);
            for (int i = from; i < to; i++)
            {
                for (int row = 0; row < rows.Length; row++)
                {
                    rows[row] = Plain(hostStates[row * stride + i]);
                }

                feed.Store(first + i, particle);
            }
        });
    }

    /// <summary>The weights go into the first row of the states, scaled to at most 1 so that a float holds any of them.</summary>
    private void AddSpectrum(IFeed feed, int first, int count, double[] spectrum)
    {
        double heaviest = sumSpectrum is null ? 0 : Enumerable.Range(first, count).Max(feed.Weight);
        if (heaviest == 0)
        {
            return;
        }

        for (int i = 0; i < count; i++)
        {
            hostStates[i] = feed.Weight(first + i) / heaviest;
        }

        int blocks = Blocks(count);
        ArrayView<T> weights = states.SubView(0, count);
        weights.CopyFromCPU(stream, hostStates.AsSpan(0, count));
        compiler.Launch(() => sumSpectrum!(stream, blocks * plan.Points, stepper, sums, weights, partial, Stride(count), blocks));
        T[] partials = partial.SubView(0, blocks * plan.Points).GetAsArray(stream);
        for (int i = 0; i < partials.Length; i++)
        {
            spectrum[i / blocks] += heaviest * Plain(partials[i]);
        }
    }
}
