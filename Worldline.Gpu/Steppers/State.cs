namespace Worldline.Gpu;

/// <summary>A particle on a device, in the units of <see cref="TrackerFrame"/>. In memory each number is one row.</summary>
internal struct State<T>
    where T : unmanaged, ILanes<T>, IReal<T>
{
    public const int Rows = 21;

    /// <summary>The time-ordered product, applied to the starting boost. U = A A†, and A also turns the spin.</summary>
    public Spinor<T> A;
    public FourVector<T> X;
    public T Tau;

    /// <summary>In units of mc².</summary>
    public T Radiated;

    /// <summary>The highest w so far. χ is proportional to its root.</summary>
    public T PeakW;

    /// <summary>w at the end of the last step.</summary>
    public T LastW;

    /// <summary>The step that the error control would like next. Zero at the start.</summary>
    public T Proposal;

    /// <summary>The share of each step that is taken: 1, except for the points within a step of a recorded track.</summary>
    public T Share;

    /// <summary>How many times shorter than the tolerance asks the steps are to be: 1, except in a second attempt.</summary>
    public T Fineness;

    public T StartGamma;

    /// <summary>Zero while the particle runs, then 1 + its <see cref="ParticleStatus"/>.</summary>
    public T Status;

    [MethodImpl(Inline)]
    public static State<T> Load<TRows>(TRows rows)
        where TRows : struct, IRows<T> =>
        new()
        {
            A = new(new(rows[0], rows[1]), new(rows[2], rows[3]), new(rows[4], rows[5]), new(rows[6], rows[7])),
            X = new(rows[8], rows[9], rows[10], rows[11]),
            Tau = rows[12],
            Radiated = rows[13],
            PeakW = rows[14],
            LastW = rows[15],
            Proposal = rows[16],
            Share = rows[17],
            Fineness = rows[18],
            StartGamma = rows[19],
            Status = rows[20],
        };

    [MethodImpl(Inline)]
    public readonly void Store<TRows>(TRows rows)
        where TRows : struct, IRows<T>
    {
        (rows[0], rows[1], rows[2], rows[3]) = (A.A.Re, A.A.Im, A.B.Re, A.B.Im);
        (rows[4], rows[5], rows[6], rows[7]) = (A.C.Re, A.C.Im, A.D.Re, A.D.Im);
        (rows[8], rows[9], rows[10], rows[11]) = (X.Plus, X.Minus, X.X, X.Y);
        (rows[12], rows[13], rows[14], rows[15]) = (Tau, Radiated, PeakW, LastW);
        (rows[16], rows[17], rows[18], rows[19]) = (Proposal, Share, Fineness, StartGamma);
        rows[20] = Status;
    }

    [MethodImpl(Inline)]
    public readonly Mask<T> Running() => Status < 0.5;

    /// <summary>
    /// Ends the lanes of a mask, if they are still running. The status is a literal, 1 + a <see cref="ParticleStatus"/>.
    /// </summary>
    [MethodImpl(Inline)]
    public void End(Mask<T> mask, T status) => Status = T.Select(mask & Running(), status, Status);

    /// <summary>Takes a step in the lanes of a mask.</summary>
    [MethodImpl(Hot)]
    public void Apply(in Mask<T> mask, in Move<T> move)
    {
        A = Spinor<T>.Select(mask, move.A, A);
        X = FourVector<T>.Select(mask, X + move.X, X);
        Tau = T.Select(mask, Tau + move.Tau, Tau);
        Radiated = T.Select(mask, Radiated + move.Radiated, Radiated);
        PeakW = T.Select(mask, T.Max(PeakW, move.PeakW), PeakW);
        LastW = T.Select(mask, move.LastW, LastW);
    }
}

/// <summary>The values of <see cref="State{T}.Status"/>.</summary>
internal static class Ending
{
    public const double Done = 1 + (int)ParticleStatus.Done;
    public const double StepLimit = 1 + (int)ParticleStatus.StepLimit;
    public const double NotFinite = 1 + (int)ParticleStatus.NotFinite;
}

/// <summary>A step that has been computed but not yet taken: the new A, and what the sums gain.</summary>
internal struct Move<T>
    where T : unmanaged, ILanes<T>, IReal<T>
{
    public Spinor<T> A;
    public FourVector<T> X;
    public T Tau;
    public T Radiated;
    public T PeakW;
    public T LastW;

    [MethodImpl(Inline)]
    public readonly Mask<T> IsFinite() => T.IsFinite(A.A.Size() + A.B.Size() + A.C.Size() + A.D.Size() + X.Size() + Radiated);
}
