namespace Worldline.Gpu;

/// <summary>A problem's stop, in the tracker's units.</summary>
internal readonly struct Finish(Stop stop, TrackerFrame frame)
{
    private const long AtTime = 0;
    private const long AtProperTime = 1;
    private const long AfterPulses = 2;

    private readonly long kind =
        stop.Time.HasValue ? AtTime
        : stop.ProperTime.HasValue ? AtProperTime
        : AfterPulses;
    private readonly Constant when =
        frame.PerSecond * (stop.Time?.InSeconds - frame.OriginTime ?? stop.ProperTime?.InSeconds ?? 0);

    public bool NeedsOutlook => kind == AfterPulses;

    /// <summary>The proper time to the stop at the velocity u. Negative after a step that went a little too far.</summary>
    [MethodImpl(Inline)]
    public T Remaining<T>(in State<T> particle, in FourVector<T> u, T passed)
        where T : unmanaged, ILanes<T>, IReal<T>
    {
        T remaining =
            kind == AtTime ? (when - particle.X.Time()) / u.Time()
            : kind == AtProperTime ? when - particle.Tau
            : T.Select(passed > -0.5 * Real.Huge, passed, 0);
        return T.Max(remaining, -particle.Tau);
    }

    /// <summary>The proper time below which rounding hides the distance to the stop.</summary>
    [MethodImpl(Inline)]
    public T Blur<T>(in State<T> particle, in FourVector<T> u)
        where T : unmanaged, ILanes<T>, IReal<T> =>
        2
        * Real.Epsilon<T>()
        * (
            kind == AtTime ? (T.Abs(particle.X.Plus) + T.Abs(particle.X.Minus)) / u.Time()
            : kind == AtProperTime ? particle.Tau
            : 0
        );
}
