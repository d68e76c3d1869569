namespace Worldline.Gpu;

/// <summary>
/// A laser with no other field beside it, whose axes and radians are the tracker's own. Each kind leaves out the arithmetic on
/// the entries that it does not have.
/// </summary>
internal interface ILoneLaser : IKernelField
{
    /// <summary>Whether the field depends on more than the phase.</summary>
    static abstract bool IsFocused { get; }

    /// <summary>A⁻¹ M A, for A = [[1, v], [0, 1]] [[√h, 0], [0, 1/√h]].</summary>
    static abstract Generator<T> ToRest<T>(in Generator<T> m, T h, T inverse, in Complex<T> v)
        where T : unmanaged, IReal<T>;
}

/// <summary>A plane wave has the upper entry alone.</summary>
internal readonly struct PlaneLaser(Wave wave) : ILoneLaser
{
    public static bool IsFocused => false;

    public static Generator<T> ToRest<T>(in Generator<T> m, T h, T inverse, in Complex<T> v)
        where T : unmanaged, IReal<T> => new(default, inverse * m.Upper, default);

    public void At<T>(in FourVector<T> x, out Generator<T> field)
        where T : unmanaged, IReal<T>
    {
        wave.Plane(x.Minus, out Complex<T> upper);
        field = new(default, upper, default);
    }

    public void Look<T>(in FourVector<T> x, in FourVector<T> u, ref Outlook<T> outlook)
        where T : unmanaged, ILanes<T>, IReal<T> => wave.Look(x, u, T.Abs(x.Minus), IsFocused, ref outlook);
}

/// <summary>A focus of first order has the diagonal too.</summary>
internal readonly struct ParaxialLaser(Wave wave) : ILoneLaser
{
    public static bool IsFocused => true;

    public static Generator<T> ToRest<T>(in Generator<T> m, T h, T inverse, in Complex<T> v)
        where T : unmanaged, IReal<T> =>
        new(m.Diagonal, inverse * Complex<T>.MulAdd(v, m.Diagonal + m.Diagonal, m.Upper), default);

    public void At<T>(in FourVector<T> x, out Generator<T> field)
        where T : unmanaged, IReal<T>
    {
        wave.Paraxial(x, out Complex<T> diagonal, out Complex<T> upper);
        field = new(diagonal, upper, default);
    }

    public void Look<T>(in FourVector<T> x, in FourVector<T> u, ref Outlook<T> outlook)
        where T : unmanaged, ILanes<T>, IReal<T> => wave.Look(x, u, T.Abs(x.Minus), IsFocused, ref outlook);
}

/// <summary>A focus of third or fifth order has all three entries.</summary>
internal readonly struct CorrectedLaser(Wave wave) : ILoneLaser
{
    public static bool IsFocused => true;

    public static Generator<T> ToRest<T>(in Generator<T> m, T h, T inverse, in Complex<T> v)
        where T : unmanaged, IReal<T>
    {
        Complex<T> diagonal = m.Diagonal - v * m.Lower;
        return new(diagonal, inverse * Complex<T>.MulAdd(v, m.Diagonal + diagonal, m.Upper), h * m.Lower);
    }

    public void At<T>(in FourVector<T> x, out Generator<T> field)
        where T : unmanaged, IReal<T> => wave.Corrected(x, out field);

    public void Look<T>(in FourVector<T> x, in FourVector<T> u, ref Outlook<T> outlook)
        where T : unmanaged, ILanes<T>, IReal<T> => wave.Look(x, u, T.Abs(x.Minus), IsFocused, ref outlook);
}
