namespace Worldline.Gpu;

/// <summary>
/// The method of Harvey, Heinzl, Iji and Langfeld, arXiv:1012.3082, in equal steps ds of proper time:
/// <code>
///     A_k = exp(G(x_k, u_k) ds) A_{k−1}          x_k = x_{k−1} + ds (u_k + u_{k−1})/2
/// </code>
/// The paper iterates over the whole trajectory. No step depends on a later one, so iterating each in turn has the same fixed
/// point.
/// </summary>
internal struct FirstOrderStepper<T, TField, TForce, TSpin>(
    Dynamics<T, TField, TForce, TSpin> dynamics,
    Finish finish,
    Constant step,
    long laserCount
) : IStepper<T>
    where T : unmanaged, ILanes<T>, IReal<T>
    where TField : struct, IKernelField
    where TForce : struct, IForce
    where TSpin : ISwitch
{
    private const int MostIterations = 100;

    [MethodImpl(Hot)]
    public void Step<TRows>(ref State<T> particle, TRows sums)
        where TRows : struct, IRows<T>
    {
        // s = Ω0 τ, with Ω0 = k·u0.
        FourVector<T> u = particle.A.Velocity();
        particle.Proposal = T.Select(particle.Proposal > 0, particle.Proposal, laserCount > 0 ? step / u.Minus : step);

        Spinor<T> guess = particle.A;
        Mask<T> open = particle.Running();
        T patience = 0;
        for (int iteration = 0; iteration < MostIterations && T.Any(open); iteration++)
        {
            Mask<T> last = Improve(particle, u, guess, out Move<T> move);
            Mask<T> finite = move.IsFinite();

            // The margin widens with the iterations, for the cases in which rounding is magnified.
            patience += 1;
            Mask<T> converged = open & finite & Agree(guess, move.A, 4 * Real.Epsilon<T>() * T.MulAdd(patience, patience, 1));
            particle.Apply(converged, move);
            particle.End(converged & last, Ending.Done);
            particle.End(open & !finite, Ending.NotFinite);
            open &= finite & !converged;
            guess = move.A;
        }

        particle.End(open, Ending.StepLimit);
    }

    public readonly T Intensity<TRows>(TRows sums, int point)
        where TRows : struct, IRows<T> => 0;

    [MethodImpl(Hot)]
    private static Mask<T> Agree(in Spinor<T> m, in Spinor<T> n, T margin) =>
        (m.A - n.A).Size() + (m.B - n.B).Size() < margin * (n.A.Size() + n.B.Size())
        & (m.C - n.C).Size() + (m.D - n.D).Size() < margin * (n.C.Size() + n.D.Size());

    /// <summary>From a guess of A_k to a better one. Returns whether the step, shortened if need be, meets the stop.</summary>
    [MethodImpl(Hot)]
    private Mask<T> Improve(in State<T> particle, in FourVector<T> before, in Spinor<T> guess, out Move<T> move)
    {
        FourVector<T> after = guess.Velocity();
        FourVector<T> mean = 0.5 * (before + after);
        Outlook<T> ahead = Outlook<T>.Empty();
        if (finish.NeedsOutlook)
        {
            dynamics.Field.Look(particle.X, mean, ref ahead);
        }

        T remaining = T.Max(finish.Remaining(particle, mean, ahead.Passed), 0);
        Mask<T> last = remaining < (1 + 1e-6) * particle.Proposal;
        move.Tau = particle.Share * T.Select(last, remaining, particle.Proposal);
        move.X = move.Tau * mean;

        dynamics.ForcesOn(guess, particle.X + move.X, after, out Generator<T> g, out Triple<T> precession, out T w, out T power);
        move.A = Exponential<T>.OfAnySize(move.Tau * g) * particle.A;
        if (TSpin.IsOn)
        {
            move.A *= Exponential<T>.OfAnySize(Generator<T>.Rotation(move.Tau * precession));
        }

        move.Radiated = move.Tau * power * after.Time();
        move.PeakW = move.LastW = w;
        return last;
    }
}
