namespace Worldline.Gpu;

/// <summary>
/// Coordinates for the element of SL(2,C) by which one step multiplies A. The Runge-Kutta formula works on the coordinates, so
/// whatever its error, the step is a Lorentz transformation and the particle stays on the mass shell.
/// </summary>
internal interface IChart<T, TCoordinates>
    where T : unmanaged, ILanes<T>, IReal<T>
    where TCoordinates : unmanaged, ICoordinates<T, TCoordinates>
{
    /// <summary>
    /// Whether steps are in the laser's phase, and so cannot jump over anything. If not, they are in proper time.
    /// </summary>
    static abstract bool StepsInPhase { get; }

    void Look(in FourVector<T> x, in FourVector<T> u, ref Outlook<T> outlook);

    /// <summary>The coordinates at a step's start.</summary>
    void Begin(in State<T> particle, ref TCoordinates start);

    /// <summary>Computes a stage's rate and w at start + step × slope.</summary>
    void Rate(in State<T> particle, ref Stage<T, TCoordinates> stage);

    /// <summary>The move to start + step × slope, with the step's mean slope.</summary>
    void End(in State<T> particle, in Stage<T, TCoordinates> stage, in TCoordinates slope, ref Move<T> move);

    /// <summary>What an error of the mean slope does to u, relative to γ.</summary>
    T Size(in State<T> particle, in Stage<T, TCoordinates> stage, in TCoordinates slope, in TCoordinates error);
}

/// <summary>One stage of a step: where it lies, and what the chart finds there.</summary>
internal struct Stage<T, TCoordinates>
    where T : unmanaged, ILanes<T>, IReal<T>
    where TCoordinates : unmanaged, ICoordinates<T, TCoordinates>
{
    public T Step;

    /// <summary>The share of the step at which the stage lies.</summary>
    public T Node;
    public TCoordinates Start;
    public TCoordinates Slope;
    public TCoordinates Rate;
    public T W;
}
