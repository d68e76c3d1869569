namespace Worldline.Gpu;

/// <summary>Data that all particles read: an array for the processor, a buffer on an accelerator.</summary>
internal interface ITable<TItem>
    where TItem : unmanaged
{
    ref TItem this[int index] { get; }
}

/// <summary>Memory of which each particle has its own column.</summary>
internal interface IRows<T>
    where T : unmanaged
{
    T this[int row] { get; set; }
}
