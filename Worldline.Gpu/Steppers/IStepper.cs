namespace Worldline.Gpu;

/// <summary>The whole of a kernel's physics. A device only loads particles, calls this, and stores them.</summary>
internal interface IStepper<T>
    where T : unmanaged, ILanes<T>, IReal<T>
{
    /// <summary>Tries one step in each running lane. A stepper that computes a spectrum keeps its sums in the rows.</summary>
    void Step<TRows>(ref State<T> particle, TRows sums)
        where TRows : struct, IRows<T>;

    /// <summary>One point of the spectrum that a finished particle's sums hold.</summary>
    T Intensity<TRows>(TRows sums, int point)
        where TRows : struct, IRows<T>;
}
