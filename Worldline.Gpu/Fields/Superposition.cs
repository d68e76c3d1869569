namespace Worldline.Gpu;

/// <summary>The uniform field and any number of lasers.</summary>
internal struct Superposition<TLasers>(UniformField uniform, TLasers lasers, long count) : IKernelField
    where TLasers : struct, ITable<PlacedLaser>
{
    [MethodImpl(Hot)]
    public void At<T>(in FourVector<T> x, out Generator<T> field)
        where T : unmanaged, IReal<T>
    {
        uniform.At(x, out field);
        for (int i = 0; i < (int)count; i++)
        {
            lasers[i].AddTo(ref field, x);
        }
    }

    [MethodImpl(Hot)]
    public void Look<T>(in FourVector<T> x, in FourVector<T> u, ref Outlook<T> outlook)
        where T : unmanaged, ILanes<T>, IReal<T>
    {
        uniform.Look(x, u, ref outlook);
        for (int i = 0; i < (int)count; i++)
        {
            lasers[i].Look(x, u, ref outlook);
        }
    }
}
