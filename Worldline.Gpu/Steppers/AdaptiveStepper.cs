namespace Worldline.Gpu;

/// <summary>Builds the time-ordered product from steps of eighth order, each as long as the tolerance and the fields allow.</summary>
internal struct AdaptiveStepper<T, TChart, TCoordinates, TTable>(TChart chart, TTable table, Finish finish, StepControl control) : IStepper<T>
    where T : unmanaged, ILanes<T>, IReal<T>
    where TChart : struct, IChart<T, TCoordinates>
    where TCoordinates : unmanaged, ICoordinates<T, TCoordinates>
    where TTable : struct, ITable<Constant>
{
    public TChart Chart = chart;

    [MethodImpl(Hot)]
    public void Step<TRows>(ref State<T> particle, TRows sums)
        where TRows : struct, IRows<T>
    {
        T step = Plan(ref particle);
        if (T.Any(particle.Running()))
        {
            Advance(ref particle, particle.Share * step);
        }
    }

    public readonly T Intensity<TRows>(TRows sums, int point)
        where TRows : struct, IRows<T> => 0;

    /// <summary>Crosses vacuum on a straight line, ends a particle that is at its stop, and chooses the next step.</summary>
    [MethodImpl(Hot)]
    public T Plan(ref State<T> particle)
    {
        FourVector<T> u = particle.A.Velocity();
        T pace = TChart.StepsInPhase ? u.Minus : 1;
        T step = 0;

        // From far away, rounding can leave a straight line short of its edge.
        for (int leg = 0; leg < 4 && T.Any(particle.Running()); leg++)
        {
            Outlook<T> ahead = Outlook<T>.Empty();
            Chart.Look(particle.X, u, ref ahead);
            T remaining = finish.Remaining(particle, u, ahead.Passed);
            T longest = control.Longest(ref particle, ahead, pace);
            step = T.Select(ahead.InField, pace * StepControl.Landing(longest, ahead.Edge, remaining), 0);

            Mask<T> arrives = !(T.Abs(remaining) > control.Slack(longest) + finish.Blur(particle, u));
            Mask<T> coasts = particle.Running() & (arrives | !ahead.InField);
            if (!T.Any(coasts))
            {
                break;
            }

            Coast(ref particle, u, T.Select(coasts, T.Min(remaining, ahead.Edge), 0));
            particle.LastW = T.Select(coasts & !ahead.InField, 0, particle.LastW);
            particle.End(coasts & (arrives | !(remaining > ahead.Edge)), Ending.Done);
        }

        return step;
    }

    /// <summary>Computes a step, takes it where it is good enough, and proposes the next. Returns where it was taken.</summary>
    [MethodImpl(Hot)]
    public Mask<T> Advance(ref State<T> particle, T step)
    {
        T error = Attempt(particle, step, out Move<T> move);
        Mask<T> taken = control.Judge(ref particle, step, T.Select(move.IsFinite(), error, Real.Huge), ShareAllowed(particle, move));
        particle.Apply(taken, move);
        return taken;
    }

    /// <summary>One Runge-Kutta step on the chart's coordinates. Returns its error.</summary>
    [MethodImpl(Hot)]
    public unsafe T Attempt(in State<T> particle, T step, out Move<T> move)
    {
        // Taking the address saves clearing the stages. ILGPU refuses Unsafe.SkipInit.
        Stages<T, TCoordinates> stages;
        _ = &stages;
        move = default;
        Chart.Begin(particle, out TCoordinates start);
        TCoordinates slope = default, mean = default, error = default;
        for (int stage = 0; stage < DormandPrince.Stages; stage++)
        {
            int row = stage * DormandPrince.RowLength;
            move.LastW = Chart.Rate(particle, start, slope, step, table[row + DormandPrince.Node], out TCoordinates rate);
            if (stage < DormandPrince.Stages - 1)
            {
                stages.Next(table, stage, rate, ref slope);
            }

            if (DormandPrince.HasWeight(stage))
            {
                mean.Add(table[row + DormandPrince.Weight], rate);
                error.Add(table[row + DormandPrince.ErrorWeight], rate);
                move.PeakW = T.Max(move.PeakW, move.LastW);
            }
        }

        return Chart.End(particle, start, mean, error, step, ref move);
    }

    [MethodImpl(Inline)]
    private static void Coast(ref State<T> particle, in FourVector<T> u, T tau)
    {
        particle.X = FourVector<T>.MulAdd(tau, u, particle.X);
        particle.Tau += tau;
    }

    /// <summary>
    /// A step is planned with the velocity at its start. With its mean velocity, this is the share of it that lies before
    /// the stop and jumps over no field.
    /// </summary>
    [MethodImpl(Hot)]
    private T ShareAllowed(in State<T> particle, in Move<T> move)
    {
        T perTau = 1 / move.Tau;
        FourVector<T> mean = perTau * move.X;
        Outlook<T> ahead = Outlook<T>.Empty();
        if (TChart.StepsInPhase)
        {
            ahead.Passed = Real.Huge;
        }
        else
        {
            Chart.Look(particle.X, mean, ref ahead);
        }

        T share = T.Min(T.Abs(finish.Remaining(particle, mean, ahead.Passed) * perTau), T.Abs(ahead.Reach * perTau));
        return T.Select(T.IsFinite(share) & share > 0, share, 1);
    }
}
