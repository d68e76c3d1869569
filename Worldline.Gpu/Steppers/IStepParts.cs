namespace Worldline.Gpu;

/// <summary>The stretches of an adaptive step in which no branch depends on a particle.</summary>
internal interface IStepParts<T, TCoordinates>
    where T : unmanaged, ILanes<T>, IReal<T>
    where TCoordinates : unmanaged, ICoordinates<T, TCoordinates>
{
    /// <summary>Goes straight to the next edge or to the stop where no field acts, and elsewhere prepares a step.</summary>
    void Leg(ref State<T> particle, ref Workspace<T, TCoordinates> work);

    /// <summary>Evaluates the equation of motion at the current stage.</summary>
    void Rate(ref State<T> particle, ref Workspace<T, TCoordinates> work);

    /// <summary>Adds a stage's rate to the step's sums, and finds where the next stage lies.</summary>
    void Combine(int stage, ref Workspace<T, TCoordinates> work);

    /// <summary>Takes the step where it is good enough, and proposes the next.</summary>
    void Conclude(ref State<T> particle, ref Workspace<T, TCoordinates> work);
}

/// <summary>All that a step keeps between its parts.</summary>
internal struct Workspace<T, TCoordinates>
    where T : unmanaged, ILanes<T>, IReal<T>
    where TCoordinates : unmanaged, ICoordinates<T, TCoordinates>
{
    public Stage<T, TCoordinates> Stage;
    public Stages<T, TCoordinates> Earlier;

    /// <summary>The mean slope of the coordinates that no stage depends on, as far as the step has come.</summary>
    public TCoordinates Gathered;
    public T PeakW;

    /// <summary>Where the last leg ended on an edge, so that the step is yet to be planned.</summary>
    public Mask<T> Coasted;
    public Mask<T> Taken;

    /// <summary>The step's change of position, with more digits than the particle's position keeps of it.</summary>
    public FourVector<T> Shift;
}
