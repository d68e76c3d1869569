namespace Worldline.Gpu;

/// <summary>A laser with no other field beside it. Its axes and radians are the tracker's own.</summary>
/// <typeparam name="TFocused">Whether it has a waist.</typeparam>
/// <typeparam name="TCorrected">Whether the focus is of third or fifth order.</typeparam>
internal readonly struct LoneLaser<TFocused, TCorrected>(Wave wave) : IKernelField
    where TFocused : ISwitch
    where TCorrected : ISwitch
{
    public static FieldShape Shape
    {
        [MethodImpl(Inline)]
        get => TCorrected.IsOn ? FieldShape.General : TFocused.IsOn ? FieldShape.Paraxial : FieldShape.Plane;
    }

    [MethodImpl(Inline)]
    public void At<T>(in FourVector<T> x, out Generator<T> field)
        where T : unmanaged, IReal<T>
    {
        if (TCorrected.IsOn)
        {
            wave.Corrected(x, out field);
        }
        else if (TFocused.IsOn)
        {
            wave.Paraxial(x, out field);
        }
        else
        {
            field = new(default, wave.Plane(x.Minus), default);
        }
    }

    [MethodImpl(Inline)]
    public void Look<T>(in FourVector<T> x, in FourVector<T> u, ref Outlook<T> outlook)
        where T : unmanaged, ILanes<T>, IReal<T> => wave.Look(x, u, T.Abs(x.Minus), TFocused.IsOn, ref outlook);
}
