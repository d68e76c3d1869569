namespace Worldline.Gpu;

/// <summary>
/// Coordinates for the element of SL(2,C) by which one step multiplies A. The Runge-Kutta formula works on the coordinates, so
/// whatever its error, the step is a Lorentz transformation and the particle stays on the mass shell.
/// </summary>
internal interface IChart<T, TCoordinates>
    where T : unmanaged, ILanes<T>, IReal<T>
    where TCoordinates : unmanaged, ICoordinates<T, TCoordinates>
{
    /// <summary>Whether steps are in the laser's phase, and so cannot jump over anything. If not, they are in proper time.</summary>
    static abstract bool StepsInPhase { get; }

    void Look(in FourVector<T> x, in FourVector<T> u, ref Outlook<T> outlook);

    /// <summary>The coordinates at a step's start.</summary>
    void Begin(in State<T> particle, out TCoordinates start);

    /// <summary>The rates at start + step × slope, which lies at the share <paramref name="node"/> of the step. Returns w.</summary>
    T Rate(in State<T> particle, in TCoordinates start, in TCoordinates slope, T step, T node, out TCoordinates rate);

    /// <summary>The move to start + step × slope. Returns the size of step × error, as its effect on u relative to γ.</summary>
    T End(in State<T> particle, in TCoordinates start, in TCoordinates slope, in TCoordinates error, T step, ref Move<T> move);
}
