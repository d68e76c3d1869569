namespace Worldline.Gpu;

/// <summary>A particle at one end of a step.</summary>
internal struct Glimpse<T>
    where T : unmanaged, ILanes<T>, IReal<T>
{
    public Spinor<T> A;

    /// <summary>dA/dτ.</summary>
    public Spinor<T> Rate;
    public T Gamma;
    public T W;
}

/// <summary>Sums a spectrum along a track, in rows of which each particle has its own.</summary>
internal interface IObserver<T>
    where T : unmanaged, ILanes<T>, IReal<T>
{
    /// <summary>Shortens a step, in proper time, to what the quadrature needs.</summary>
    T Limit(in Glimpse<T> start, T step);

    /// <summary>
    /// Adds a step of proper time <paramref name="tau"/>, which followed a straight line of <paramref name="coasted"/>.
    /// </summary>
    void Add<TRows>(TRows sums, T coasted, T tau, in FourVector<T> shift, in Glimpse<T> start, in Glimpse<T> end)
        where TRows : struct, IRows<T>;

    T Intensity<TRows>(TRows sums, int point)
        where TRows : struct, IRows<T>;
}
