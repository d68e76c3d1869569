namespace Worldline.Gpu;

/// <summary>The uniform field, which may be zero. Other fields are added to it.</summary>
internal readonly struct UniformField : IKernelField
{
    private readonly FixedGenerator generator;
    private readonly Constant stride;
    private readonly long present;

    public UniformField(Uniform uniform, TrackerFrame frame, Resolution resolution)
    {
        Vector3D e = frame.PerVoltPerMeter * frame.Axes.FromLab(uniform.Electric.InSI);
        Vector3D b = frame.PerVoltPerMeter * Constants.SpeedOfLight * frame.Axes.FromLab(uniform.Magnetic.InSI);
        generator = new FixedGenerator(e, b);
        present = uniform.Strength > 0 ? 1 : 0;

        // The orbit turns or speeds up at the rate 2|z| = |(E + iB)²|^½, and the exponential's series needs |z| below 1.
        double rate = Math.Sqrt(double.Hypot(e.Dot(e) - b.Dot(b), 2 * e.Dot(b)));
        stride = Math.Min(Math.Min(resolution.Radians, 1.5) / rate, Real.Huge);
    }

    [MethodImpl(Inline)]
    public void At<T>(in FourVector<T> x, out Generator<T> field)
        where T : unmanaged, IReal<T> => field = generator.Value<T>();

    [MethodImpl(Inline)]
    public void Look<T>(in FourVector<T> x, in FourVector<T> u, ref Outlook<T> outlook)
        where T : unmanaged, ILanes<T>, IReal<T>
    {
        if (present != 0)
        {
            outlook.InField = Mask<T>.True;
            outlook.Stride = T.Min(outlook.Stride, stride);
        }
    }
}
