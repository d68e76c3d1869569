using Worldline.Gpu;

namespace Worldline.Benchmarks;

/// <summary>Counts a problem's steps by raising the limit on them, and a step's operations by tracing it.</summary>
internal sealed class StepCounter : IBackend<Traced, HostTable<Constant>, HostTable<PlacedLaser>>
{
    public StepCounter(Problem problem)
    {
        Problem sample = problem with { Beam = problem.Beam with { Count = 32 } };
        long Unfinished(int limit) =>
            new Tracker("cpu").Track(sample.With(solver => solver with { MaxSteps = limit })).Summary.Unfinished;
        Steps = 1 + Enumerable.Range(1, 10_000).Select(Unfinished).TakeWhile(count => count > 0).Sum() / 32.0;
        new KernelBuilder<Traced, HostTable<Constant>, HostTable<PlacedLaser>>(this, new KernelPlan(problem)).Build();
    }

    /// <summary>The mean for one particle, refused steps included.</summary>
    public double Steps { get; }

    public int Operations { get; private set; }

    public bool Flattens => false;

    public HostTable<Constant> Upload(Constant[] numbers) => new(numbers);

    public HostTable<PlacedLaser> Upload(PlacedLaser[] lasers) => new(lasers);

    /// <summary>
    /// Counts the sums, products and quotients on which the step's result depends. A trace has all four legs, so they are a few
    /// too many.
    /// </summary>
    public IKernel Compile<TStepper>(TStepper stepper)
        where TStepper : struct, IStepper<Traced>
    {
        (Tape tape, Assignment[] stores) = Flattener.Trace(single: false, (ref State<Traced> particle, ref Traced _) =>
            stepper.Step(ref particle, new HostRows<Traced>([]))
        );
        HashSet<int> needed = [.. stores.Select(store => store.Node)];
        for (int i = tape.Nodes.Count - 1; i > 0; i--)
        {
            if (needed.Contains(i) && tape.Nodes[i] is { IsLeaf: false } node)
            {
                needed.UnionWith([node.A, node.B, node.C]);
                Operations += node.Operation is Operation.Add or Operation.Subtract or Operation.Multiply or Operation.Divide
                    ? 1
                    : 0;
            }
        }

        return null!;
    }
}
