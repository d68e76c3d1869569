using System.Numerics;
using System.Runtime.Intrinsics;

namespace Worldline.Gpu;

/// <summary>Runs a stepper on SIMD lanes and threads. A lane takes the next particle as soon as its own has finished.</summary>
internal sealed class LaneKernel<T, TElement, TStepper> : IKernel
    where T : unmanaged, ILanes<T>, IReal<T>
    where TElement : unmanaged
    where TStepper : struct, IStepper<T>
{
    private readonly TStepper stepper;
    private readonly KernelPlan plan;
    private readonly int threads;

    public LaneKernel(TStepper stepper, KernelPlan plan, int threads) =>
        (this.stepper, this.plan, this.threads) = (stepper, plan, threads);

    private static int Lanes
    {
        [MethodImpl(Inline)]
        get => Unsafe.SizeOf<T>() / Unsafe.SizeOf<TElement>();
    }

    public void Run(IFeed feed, long steps, double[] spectrum, CancellationToken cancellation)
    {
        int workers = Math.Min(threads, (feed.Count + Lanes - 1) / Lanes);
        var queue = new Queue(feed.Count, Math.Clamp(feed.Count / Math.Max(1, 16 * workers * Lanes), 1, 8) * Lanes);
        if (workers <= 1)
        {
            Work(feed, queue, steps, spectrum, cancellation);
        }
        else
        {
            Parallel.For(0, workers, _ => Work(feed, queue, steps, spectrum, cancellation));
        }

        cancellation.ThrowIfCancellationRequested();
    }

    public void Dispose() { }

    /// <summary>A state's rows lie one after another, in the order of its fields.</summary>
    [MethodImpl(Inline)]
    private static double Read<TRows>(ref TRows rows, int row, int lane)
    {
        ref TElement cell = ref Unsafe.Add(ref Unsafe.As<TRows, TElement>(ref rows), row * Lanes + lane);
        return typeof(TElement) == typeof(float) ? Unsafe.As<TElement, float>(ref cell) : Unsafe.As<TElement, double>(ref cell);
    }

    [MethodImpl(Inline)]
    private static void Write<TRows>(ref TRows rows, int row, int lane, double value) =>
        Unsafe.Add(ref Unsafe.As<TRows, TElement>(ref rows), row * Lanes + lane) =
            typeof(TElement) == typeof(float)
                ? Unsafe.BitCast<float, TElement>((float)value)
                : Unsafe.BitCast<double, TElement>(value);

    [MethodImpl(Hot)]
    private static void Fill(ref State<T> lanes, int lane, IFeed feed, int index)
    {
        feed.Load(index, out State<Float64> particle);
        for (int row = 0; row < State<T>.Rows; row++)
        {
            Write(ref lanes, row, lane, Unsafe.Add(ref Unsafe.As<State<Float64>, double>(ref particle), row));
        }
    }

    [MethodImpl(Hot)]
    private static void Empty(ref State<T> lanes, int lane, IFeed feed, int index)
    {
        Unsafe.SkipInit(out State<Float64> particle);
        for (int row = 0; row < State<T>.Rows; row++)
        {
            Unsafe.Add(ref Unsafe.As<State<Float64>, double>(ref particle), row) = Read(ref lanes, row, lane);
        }

        feed.Store(index, particle);
    }

    /// <summary>One bit for each lane whose particle has ended.</summary>
    [MethodImpl(Inline)]
    private static ulong Ended(ref T status)
    {
        ulong running = 0;
        for (int lane = 0; lane < Lanes; lane += Vector128<TElement>.Count)
        {
            Vector128<TElement> some = Vector128.LoadUnsafe(ref Unsafe.As<T, TElement>(ref status), (nuint)lane);
            running |= (ulong)Vector128.Equals(some, Vector128<TElement>.Zero).ExtractMostSignificantBits() << lane;
        }

        return ~running;
    }

    /// <summary>One bit for each lane that has used up its steps, and the first deadline of the others.</summary>
    private static ulong Overdue(ReadOnlySpan<long> deadlines, long clock, out long first)
    {
        ulong overdue = 0;
        first = long.MaxValue;
        for (int lane = 0; lane < deadlines.Length; lane++)
        {
            if (clock >= deadlines[lane])
            {
                overdue |= 1ul << lane;
            }
            else
            {
                first = Math.Min(first, deadlines[lane]);
            }
        }

        return overdue;
    }

    [MethodImpl(Hot)]
    private void Work(IFeed feed, Queue queue, long steps, double[] spectrum, CancellationToken cancellation)
    {
        TStepper own = stepper;
        var sums = new T[plan.SumRows];
        double[] ownSpectrum = new double[plan.Points];
        Span<int> held = stackalloc int[Lanes];
        Span<long> deadline = stackalloc long[Lanes];
        held.Fill(-1);
        deadline.Clear();

        // Lanes that never get a particle hold a finished copy of the first, so that they compute on ordinary numbers.
        Padded<T, State<T>> memory = default;
        ref State<T> lanes = ref T.Align(ref memory);
        for (int lane = 0; lane < Lanes; lane++)
        {
            Fill(ref lanes, lane, feed, 0);
        }

        lanes.Status = Ending.Done;
        (int next, int end) = (0, 0);
        long firstDeadline = 0;
        bool waited = false;

        // One bit for each lane that may yet get a particle.
        ulong inUse = (1ul << Lanes) - 1;
        for (long clock = 0; inUse != 0 && !cancellation.IsCancellationRequested; clock++)
        {
            ulong overdue = clock < firstDeadline ? 0 : Overdue(deadline, clock, out firstDeadline);
            ulong free = (Ended(ref lanes.Status) | overdue) & inUse;

            // Lanes that are in step cross vacuum together, which is cheaper. So if most have ended, they wait once for the rest.
            waited = !waited && overdue == 0 && free != inUse && BitOperations.PopCount(free) > Lanes / 2;
            for (free = waited ? 0 : free; free != 0; free &= free - 1)
            {
                int lane = BitOperations.TrailingZeroCount(free);
                if (held[lane] >= 0)
                {
                    Empty(ref lanes, lane, feed, held[lane]);
                    Harvest(ref own, sums, lane, feed, held[lane], ownSpectrum);
                }

                if (next < end || queue.Take(out next, out end))
                {
                    Fill(ref lanes, lane, feed, held[lane] = next++);
                    deadline[lane] = clock + Math.Min(steps, long.MaxValue / 2);
                    firstDeadline = Math.Min(firstDeadline, deadline[lane]);
                }
                else
                {
                    Write(ref lanes.Status, 0, lane, Ending.Done);
                    inUse &= ~(1ul << lane);
                }
            }

            own.Step(ref lanes, new HostRows<T>(sums));
        }

        lock (spectrum)
        {
            for (int point = 0; point < ownSpectrum.Length; point++)
            {
                spectrum[point] += ownSpectrum[point];
            }
        }
    }

    /// <summary>Adds a lane's spectrum to the thread's, and clears the lane's sums.</summary>
    [MethodImpl(Inline)]
    private static void Harvest(ref TStepper stepper, T[] sums, int lane, IFeed feed, int index, double[] spectrum)
    {
        for (int point = 0; point < spectrum.Length; point++)
        {
            T intensity = stepper.Intensity(new HostRows<T>(sums), point);
            spectrum[point] += feed.Weight(index) * Read(ref intensity, 0, lane);
        }

        for (int row = 0; row < sums.Length; row++)
        {
            Write(ref sums[row], 0, lane, 0);
        }
    }

    /// <summary>Hands out the particles in small batches, so that the threads finish together.</summary>
    private sealed class Queue(int count, int batch)
    {
        private int taken;

        [MethodImpl(Hot)]
        public bool Take(out int first, out int end)
        {
            first = Volatile.Read(ref taken) < count ? Interlocked.Add(ref taken, batch) - batch : count;
            end = Math.Min(first + batch, count);
            return first < end;
        }
    }
}
