namespace Worldline.Gpu;

/// <summary>A coordinate of another frame, as a function of ours: offset + a t + b·r.</summary>
internal readonly struct LinearForm(double offset, double time, Vector3D space)
{
    private readonly Constant offset = offset;
    private readonly Constant plus = (time + space.Z) / 2;
    private readonly Constant minus = (time - space.Z) / 2;
    private readonly Constant x = space.X;
    private readonly Constant y = space.Y;

    [MethodImpl(Inline)]
    public T At<T>(in FourVector<T> position)
        where T : unmanaged, IReal<T> => Sum(position, offset);

    [MethodImpl(Inline)]
    public T Rate<T>(in FourVector<T> velocity)
        where T : unmanaged, IReal<T> => Sum(velocity, 0);

    /// <summary>The size of the terms of <see cref="At"/>, which sets its rounding error.</summary>
    [MethodImpl(Hot)]
    public T TermSize<T>(in FourVector<T> position)
        where T : unmanaged, IReal<T> =>
        T.Abs(offset) + new FourVector<T>(plus * position.Plus, minus * position.Minus, x * position.X, y * position.Y).Size();

    [MethodImpl(Inline)]
    private T Sum<T>(in FourVector<T> v, T start)
        where T : unmanaged, IReal<T> =>
        T.MulAdd(plus, v.Plus, T.MulAdd(minus, v.Minus, T.MulAdd(x, v.X, T.MulAdd(y, v.Y, start))));
}
