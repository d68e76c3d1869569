namespace Worldline.Gpu;

/// <summary>A kind of device, as the kernel builder sees it.</summary>
internal interface IBackend<T, TNumbers, TLasers>
    where T : unmanaged, ILanes<T>, IReal<T>
    where TNumbers : struct, ITable<Constant>
    where TLasers : struct, ITable<PlacedLaser>
{
    /// <summary>Whether the adaptive step is to be given as <see cref="FlatParts{T, TCoordinates}"/>.</summary>
    bool Flattens { get; }

    TNumbers Upload(Constant[] numbers);

    TLasers Upload(PlacedLaser[] lasers);

    IKernel Compile<TStepper>(TStepper stepper)
        where TStepper : struct, IStepper<T>;
}
