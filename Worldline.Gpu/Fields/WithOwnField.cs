using static Worldline.Constants;

namespace Worldline.Gpu;

/// <summary>Other fields plus a user's own, which is written for the lab and SI.</summary>
internal struct WithOwnField<TOthers, TField>(TOthers others, TField formula, OwnFieldPlacement placement) : IKernelField
    where TOthers : struct, IKernelField
    where TField : unmanaged, IField
{
    [MethodImpl(Hot)]
    public void At<T>(in FourVector<T> x, out Generator<T> field)
        where T : unmanaged, IReal<T>
    {
        others.At(x, out field);
        placement.ToLab(x, out T time, out Triple<T> position);
        placement.AddTo(ref field, x, formula.At(time, position));
    }

    [MethodImpl(Hot)]
    public void Look<T>(in FourVector<T> x, in FourVector<T> u, ref Outlook<T> outlook)
        where T : unmanaged, ILanes<T>, IReal<T>
    {
        others.Look(x, u, ref outlook);
        placement.Look(x, u, ref outlook);
    }
}

/// <summary>An own field's units, extent and scale in the tracker's frame.</summary>
internal readonly struct OwnFieldPlacement
{
    private readonly LinearForm time;
    private readonly LinearForm labX;
    private readonly LinearForm labY;
    private readonly LinearForm labZ;
    private readonly FixedGenerator alongX;
    private readonly FixedGenerator alongY;
    private readonly FixedGenerator alongZ;
    private readonly LinearForm depth;
    private readonly Window window;
    private readonly Constant radian;
    private readonly Constant stride;
    private readonly long moves;

    public OwnFieldPlacement(Field field, TrackerFrame frame, Resolution resolution, Precision precision)
    {
        FixedGenerator Unit(Vector3D axis) => new(frame.PerVoltPerMeter * frame.Axes.DirectionFromLab(axis), default);
        (alongX, alongY, alongZ) = (Unit(Axes.Lab.X), Unit(Axes.Lab.Y), Unit(Axes.Lab.Z));
        time = frame.Coordinate(1 / SpeedOfLight, 1, default, 0, default);
        labX = frame.Coordinate(1, 0, Axes.Lab.X, 0, default);
        labY = frame.Coordinate(1, 0, Axes.Lab.Y, 0, default);
        labZ = frame.Coordinate(1, 0, Axes.Lab.Z, 0, default);

        double scale = 1 / field.Radian ?? frame.PerMeter;
        double half = scale * field.Extent?.HalfLength ?? double.PositiveInfinity;
        if (field.Extent is { } extent)
        {
            depth = frame.Coordinate(scale, extent.Speed, -1 * extent.Direction, extent.CenterTime, extent.Center);
            moves = extent.Speed > 0 ? 1 : 0;
        }

        window = new Window(half, half, half, resolution, precision);
        radian = frame.PerMeter / scale;
        stride = field.Radian is null ? Real.Huge : resolution.Radians * frame.PerMeter / scale;
    }

    [MethodImpl(Hot)]
    public void ToLab<T>(in FourVector<T> x, out T seconds, out Triple<T> meters)
        where T : unmanaged, IReal<T>
    {
        seconds = time.At(x);
        meters = new(labX.At(x), labY.At(x), labZ.At(x));
    }

    [MethodImpl(Hot)]
    public void AddTo<T>(ref Generator<T> sum, in FourVector<T> x, in FieldValue<T> value)
        where T : unmanaged, IReal<T>
    {
        Mask<T> covered = window.Covers(depth.At(x));
        alongX.AddTo(ref sum, Complex<T>.Select(covered, new(value.Electric.X, SpeedOfLight * value.Magnetic.X), default));
        alongY.AddTo(ref sum, Complex<T>.Select(covered, new(value.Electric.Y, SpeedOfLight * value.Magnetic.Y), default));
        alongZ.AddTo(ref sum, Complex<T>.Select(covered, new(value.Electric.Z, SpeedOfLight * value.Magnetic.Z), default));
    }

    /// <summary>
    /// A particle passes through structure of unknown direction at up to γ + |u| &lt; 2γ. In a pulse it passes through the
    /// phase at n·u and across at |u⊥| &lt; √(2γ n·u), and diffraction is taken to be a hundred times slower.
    /// </summary>
    [MethodImpl(Hot)]
    public void Look<T>(in FourVector<T> x, in FourVector<T> u, ref Outlook<T> outlook)
        where T : unmanaged, ILanes<T>, IReal<T>
    {
        T rate = depth.Rate(u);
        T speed = 2 * u.Time();
        if (moves != 0)
        {
            rate = T.Abs(rate);
            T lag = radian * rate;
            speed = T.Min(speed, lag + T.Sqrt(lag * T.Abs(speed - lag)) + 0.005 * speed);
        }

        window.Look(depth.At(x), rate, depth.TermSize(x), stride / speed, ref outlook);
    }
}
