namespace Worldline.Gpu;

/// <summary>
/// The coordinates of <see cref="LightFrontChart{T, TField, TForce, TSpin}"/>. A plane wave does not depend on the position.
/// </summary>
internal struct LightFrontCoordinates<T, TField, TSpin> : ICoordinates<T, LightFrontCoordinates<T, TField, TSpin>>
    where T : unmanaged, ILanes<T>, IReal<T>
    where TField : struct, ILoneLaser
    where TSpin : ISwitch
{
    public T H;
    public Complex<T> V;
    public T Plus;
    public T X;
    public T Y;
    public T Tau;
    public T Radiated;
    public Triple<T> Spin;

    public void Keep(in LightFrontCoordinates<T, TField, TSpin> rate)
    {
        H = rate.H;
        V = rate.V;
        if (TField.IsFocused)
        {
            Plus = rate.Plus;
            X = rate.X;
            Y = rate.Y;
        }

        if (TSpin.IsOn)
        {
            Spin = rate.Spin;
        }
    }

    public void Feed(T factor, in LightFrontCoordinates<T, TField, TSpin> rate)
    {
        H = T.MulAdd(factor, rate.H, H);
        V = Complex<T>.MulAdd(factor, rate.V, V);
        if (TField.IsFocused)
        {
            AddPosition(factor, rate);
        }

        if (TSpin.IsOn)
        {
            Spin = Triple<T>.MulAdd(factor, rate.Spin, Spin);
        }
    }

    public void Gather(T factor, in LightFrontCoordinates<T, TField, TSpin> rate)
    {
        if (!TField.IsFocused)
        {
            AddPosition(factor, rate);
        }

        Tau = T.MulAdd(factor, rate.Tau, Tau);
        Radiated = T.MulAdd(factor, rate.Radiated, Radiated);
    }

    private void AddPosition(T factor, in LightFrontCoordinates<T, TField, TSpin> rate)
    {
        Plus = T.MulAdd(factor, rate.Plus, Plus);
        X = T.MulAdd(factor, rate.X, X);
        Y = T.MulAdd(factor, rate.Y, Y);
    }
}
