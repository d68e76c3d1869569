namespace Worldline.Gpu;

/// <summary>One of several lasers, with the way from the tracker's frame to its own and back.</summary>
internal readonly struct PlacedLaser
{
    private readonly Wave wave;
    private readonly LinearForm plus;
    private readonly LinearForm minus;
    private readonly LinearForm across1;
    private readonly LinearForm across2;

    // What each entry of the laser's own generator is in the tracker's frame.
    private readonly FixedGenerator diagonal;
    private readonly FixedGenerator upper;
    private readonly FixedGenerator lower;
    private readonly long focused;

    public PlacedLaser(Pulse pulse, TrackerFrame frame, Resolution resolution, Precision precision)
    {
        LinearForm Coordinate(double speed, Vector3D direction) =>
            frame.Coordinate(pulse.Wavenumber, speed, direction, pulse.Laser.Delay.InSeconds, pulse.Laser.Focus.InSI);
        wave = new Wave(pulse, frame, resolution, precision);
        plus = Coordinate(1, pulse.Axes.Z);
        minus = Coordinate(1, -1 * pulse.Axes.Z);
        across1 = Coordinate(0, pulse.Axes.X);
        across2 = Coordinate(0, pulse.Axes.Y);

        (Vector3D e1, _, Vector3D n) = frame.Axes.FromLab(pulse.Axes);
        diagonal = new FixedGenerator(2 * n, default);
        upper = new FixedGenerator(e1, n.Cross(e1));
        lower = new FixedGenerator(e1, e1.Cross(n));
        focused = pulse.Laser.Waist is null ? 0 : 1;
    }

    [MethodImpl(Hot)]
    public void AddTo<T>(ref Generator<T> sum, in FourVector<T> x)
        where T : unmanaged, IReal<T>
    {
        if (focused == 0)
        {
            wave.Plane(minus.At(x), out Complex<T> own);
            upper.AddTo(ref sum, own);
        }
        else
        {
            wave.Corrected(Position(x), out Generator<T> own);
            diagonal.AddTo(ref sum, own.Diagonal);
            upper.AddTo(ref sum, own.Upper);
            lower.AddTo(ref sum, own.Lower);
        }
    }

    [MethodImpl(Hot)]
    public void Look<T>(in FourVector<T> x, in FourVector<T> u, ref Outlook<T> outlook)
        where T : unmanaged, ILanes<T>, IReal<T>
    {
        // n·u is positive, even where rounding says otherwise.
        var velocity = new FourVector<T>(plus.Rate(u), T.Abs(minus.Rate(u)), across1.Rate(u), across2.Rate(u));
        wave.Look(Position(x), velocity, minus.TermSize(x), focused != 0, ref outlook);
    }

    [MethodImpl(Hot)]
    private FourVector<T> Position<T>(in FourVector<T> x)
        where T : unmanaged, IReal<T> => new(plus.At(x), minus.At(x), across1.At(x), across2.At(x));
}
