namespace Worldline.Gpu;

/// <summary>One Runge-Kutta step on a chart's coordinates, with its planning and its judgement.</summary>
internal struct StepParts<T, TChart, TCoordinates, TTable>(TChart chart, TTable table, Finish finish, StepControl control)
    : IStepParts<T, TCoordinates>
    where T : unmanaged, ILanes<T>, IReal<T>
    where TChart : struct, IChart<T, TCoordinates>
    where TCoordinates : unmanaged, ICoordinates<T, TCoordinates>
    where TTable : struct, ITable<Constant>
{
    public void Leg(ref State<T> particle, ref Workspace<T, TCoordinates> work)
    {
        FourVector<T> u = particle.A.Velocity();
        Outlook<T> ahead = Outlook<T>.Empty();
        chart.Look(particle.X, u, ref ahead);
        T pace = TChart.StepsInPhase ? u.Minus : 1;
        T remaining = finish.Remaining(particle, u, ahead.Passed);
        T longest = control.Longest(ref particle, ahead, pace);

        Mask<T> arrives = !(T.Abs(remaining) > control.Slack(particle, longest) + finish.Blur(particle, u));
        Mask<T> coasts = particle.Running() & (arrives | !ahead.InField);
        T tau = T.Select(coasts, T.Min(remaining, ahead.Edge), 0);
        particle.X = FourVector<T>.MulAdd(tau, u, particle.X);
        particle.Tau += tau;
        particle.LastW = T.Select(ahead.InField, particle.LastW, 0);
        particle.End(coasts & (arrives | !(remaining > ahead.Edge)), Ending.Done);
        work.Coasted = coasts & particle.Running();

        work.Stage.Step = T.Select(coasts, 0, particle.Share * pace * StepControl.Landing(longest, ahead.Edge, remaining));
        work.Stage.Node = table[DormandPrince.Node];
        work.Stage.Slope.Keep(default);
        chart.Begin(particle, ref work.Stage.Start);
    }

    public void Rate(ref State<T> particle, ref Workspace<T, TCoordinates> work) => chart.Rate(particle, ref work.Stage);

    public void Combine(int stage, ref Workspace<T, TCoordinates> work)
    {
        int row = stage * DormandPrince.RowLength;
        if (stage == 0)
        {
            (work.Gathered, work.PeakW) = (default, 0);
        }

        if (stage < DormandPrince.Stages - 1)
        {
            work.Stage.Node = table[row + DormandPrince.RowLength + DormandPrince.Node];
            work.Earlier.Next(table, stage, work.Stage.Rate, ref work.Stage.Slope);
        }

        if (DormandPrince.HasWeight(stage))
        {
            work.Gathered.Gather(table[row + DormandPrince.Weight], work.Stage.Rate);
            work.PeakW = T.Max(work.PeakW, work.Stage.W);
        }
    }

    public void Conclude(ref State<T> particle, ref Workspace<T, TCoordinates> work)
    {
        TCoordinates slope = work.Gathered;
        work.Earlier.Weigh(table, DormandPrince.Weight, work.Stage.Rate, ref slope);
        var move = new Move<T> { PeakW = work.PeakW, LastW = work.Stage.W };
        chart.End(particle, work.Stage, slope, ref move);

        // The step was planned with the velocity at its start. Its mean velocity tells whether it went too far.
        FourVector<T> mean = 1 / move.Tau * move.X;
        Outlook<T> met = Outlook<T>.Empty();
        if (TChart.StepsInPhase)
        {
            met.Passed = Real.Huge;
        }
        else
        {
            chart.Look(particle.X, mean, ref met);
        }

        T share = T.Min(T.Abs(finish.Remaining(particle, mean, met.Passed)), met.Reach) / T.Abs(move.Tau);
        T error = Error(particle, ref work, slope, move.X.Size(), hasKink: met.OnKink | met.Edge < 1.001 * move.Tau);
        work.Taken = control.Judge(
            ref particle,
            work.Stage.Step,
            pace: TChart.StepsInPhase ? particle.A.VelocityMinus() : 1,
            T.Select(move.IsFinite() & T.IsFinite(error), error, Real.Huge),
            T.Select(T.IsFinite(share) & share > 0, share, 1)
        );
        work.Shift = move.X;
        particle.Apply(work.Taken, move);
    }

    /// <summary>The step's error, from how far the formulas of fifth and third order are from its mean slope.</summary>
    private T Error(in State<T> particle, ref Workspace<T, TCoordinates> work, in TCoordinates slope, T moved, Mask<T> hasKink)
    {
        TCoordinates fifth = default;
        TCoordinates third = default;
        TCoordinates change = default;
        work.Earlier.Weigh(table, DormandPrince.FifthOrderError, work.Stage.Rate, ref fifth);
        work.Earlier.Weigh(table, DormandPrince.ThirdOrderError, work.Stage.Rate, ref third);
        work.Earlier.Span(work.Stage.Rate, ref change);
        T estimate = control.Combine(
            chart.Size(particle, work.Stage, slope, fifth),
            chart.Size(particle, work.Stage, slope, third),
            hasKink
        );

        // Rounding moves each stage by a share of the step, and its rate by that share of the change. No shorter step helps that.
        // The share stays well below the last stage's weight in the estimate, so that a step which blows up is still refused.
        T stepsFromOrigin = TChart.StepsInPhase
            ? T.Abs(particle.X.Minus) / (T.Abs(work.Stage.Step) + Real.Tiny)
            : particle.X.Size() / (moved + Real.Tiny);
        T share = T.Min(4 * Real.Epsilon<T>() * stepsFromOrigin, 3e-3);
        T beyondRounding = estimate - share * chart.Size(particle, work.Stage, slope, change);
        return T.Select(beyondRounding < 0, 0, beyondRounding);
    }
}
