namespace Worldline.Gpu;

/// <summary>Chooses the length of steps.</summary>
internal readonly struct StepControl(Problem problem, Resolution resolution, bool stepsInPhase)
{
    private readonly Constant perAllowed =
        1 / Math.Max(Allowance(problem, stepsInPhase) * resolution.Tolerance, Rounding(problem.Solver.Precision));
    private readonly Constant trust = IsSmooth(problem) ? 0.1 : 0;
    private readonly Constant slack = resolution.Slack;
    private readonly Constant radians = resolution.Radians;

    /// <summary>Divides the way to the next edge into equal steps, and ends on the stop if that comes first.</summary>
    public static T Landing<T>(T longest, T edge, T remaining)
        where T : unmanaged, ILanes<T>, IReal<T>
    {
        T count = T.Floor(T.Min(edge / longest, 1e6) + 0.999);
        T step = T.Min(edge / T.Max(count, 1), 1.001 * longest);
        return T.Max(T.Min(step, remaining), -longest);
    }

    /// <summary>The longest step in proper time. Where a field is entered, it also gives the first proposal.</summary>
    public T Longest<T>(ref State<T> particle, in Outlook<T> ahead, T pace)
        where T : unmanaged, ILanes<T>, IReal<T>
    {
        T first = T.Select(ahead.Stride < 1e-10 * Real.Huge, pace * ahead.Stride, radians / particle.StartGamma);
        particle.Proposal = T.Select(ahead.InField, T.Select(particle.Proposal > 0, particle.Proposal, first), 0);
        return T.Min(particle.Proposal / pace, ahead.Stride / particle.Fineness);
    }

    /// <summary>How near to the stop, in proper time, is near enough to go straight there.</summary>
    public T Slack<T>(in State<T> particle, T longest)
        where T : unmanaged, ILanes<T>, IReal<T> => slack * T.Min(longest, particle.Tau) / Strictness(particle);

    /// <summary>fifth²/(fifth + third/10). Where the force has kinks, the fifth-order estimate stands as it is.</summary>
    public T Combine<T>(T fifth, T third, Mask<T> hasKink)
        where T : unmanaged, ILanes<T>, IReal<T> =>
        fifth * (fifth / (T.MulAdd(T.Select(hasKink, 0, trust), third, fifth) + Real.Tiny));

    /// <summary>Decides whether a step is taken, and proposes the next.</summary>
    public Mask<T> Judge<T>(ref State<T> particle, T step, T pace, T error, T shareAllowed)
        where T : unmanaged, ILanes<T>, IReal<T>
    {
        T ratio = T.Min(perAllowed * Strictness(particle) * error, 1e6);
        Mask<T> accurate = ratio < 1;
        Mask<T> taken = particle.Running() & accurate & shareAllowed > 0.9;

        // A step shrinks at once but grows more slowly, since it is the errors of equal steps that cancel.
        T factor = 0.8 / T.Sqrt(T.Sqrt(T.Sqrt(ratio + 1e-7)));
        T growth = T.Max(T.MulAdd(factor, 0.6, 0.4), 0.7 * factor);
        T length = T.Abs(step);
        T next = T.Select(factor < 1, factor * length, T.Max(particle.Proposal, growth * length));
        next = T.Select(accurate & !taken, shareAllowed * length, next);
        particle.Proposal = T.Select(particle.Running(), next, particle.Proposal);

        // Where no step is short enough to give finite numbers, the particle is left at its last good state.
        T resolvable = 8 * Real.Epsilon<T>() * pace * particle.Tau;
        Mask<T> stuck = next < T.Max(T.Select(error < Real.Huge, Real.Epsilon<T>() * resolvable, resolvable), Real.Tiny);
        particle.End(!accurate & stuck, Ending.NotFinite);
        return taken;
    }

    /// <summary>An error estimate below this says nothing.</summary>
    private static double Rounding(Precision precision) => precision == Precision.Single ? 1e-6 : 2e-14;

    /// <summary>The Gaunt factor has a kink wherever χ passes through zero, and an own field may have one anywhere.</summary>
    private static bool IsSmooth(Problem problem) =>
        problem.Solver.Radiation != Radiation.QuantumCorrected && problem.Fields.Count == 0;

    /// <summary>
    /// How many tolerances one step's error may be. Errors of smooth motion largely cancel from cycle to cycle, and what is left
    /// grows with the pulse's length. Those at kinks add up, and in phase the error estimate sees less of them.
    /// </summary>
    private static double Allowance(Problem problem, bool stepsInPhase)
    {
        if (!IsSmooth(problem))
        {
            return stepsInPhase ? 0.1 : 1;
        }

        // A Gaussian matters for about as long as a cos² pulse that reaches 2.2 of its widths.
        static double Cycles(Pulse pulse) =>
            (pulse.Laser.Envelope == Envelope.Gaussian ? 2.2 * pulse.GaussianWidth : pulse.HalfLength) / Math.PI;
        double longest = problem.Lasers.Select(laser => Cycles(new Pulse(laser))).DefaultIfEmpty(1).Max();
        return Math.Clamp(100 / longest, 1, 10);
    }

    /// <summary>By how much the particle's fineness tightens the tolerance, at eighth order.</summary>
    private static T Strictness<T>(in State<T> particle)
        where T : unmanaged, ILanes<T>, IReal<T>
    {
        T square = particle.Fineness * particle.Fineness;
        return square * square * (square * square);
    }
}
