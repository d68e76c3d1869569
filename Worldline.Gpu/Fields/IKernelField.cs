namespace Worldline.Gpu;

/// <summary>A field as the steppers see it, in the units of <see cref="TrackerFrame"/>.</summary>
internal interface IKernelField
{
    void At<T>(in FourVector<T> x, out Generator<T> field)
        where T : unmanaged, IReal<T>;

    /// <summary>Narrows an outlook by what this field holds for a particle that goes straight on.</summary>
    void Look<T>(in FourVector<T> x, in FourVector<T> u, ref Outlook<T> outlook)
        where T : unmanaged, ILanes<T>, IReal<T>;
}

/// <summary>What lies ahead on a straight line, in proper time.</summary>
internal struct Outlook<T>
    where T : unmanaged, ILanes<T>, IReal<T>
{
    /// <summary>Whether any field acts here.</summary>
    public Mask<T> InField;

    /// <summary>Whether a field has a kink here, within its edges.</summary>
    public Mask<T> OnKink;

    /// <summary>To the next place where a field begins, ends or has a kink.</summary>
    public T Edge;

    /// <summary>The longest step that resolves the fields here.</summary>
    public T Stride;

    /// <summary>The longest step that cannot have jumped over anything.</summary>
    public T Reach;

    /// <summary>Until the last pulse has passed. Negative just afterwards, and −Huge long afterwards.</summary>
    public T Passed;

    [MethodImpl(Inline)]
    public static Outlook<T> Empty() =>
        new()
        {
            Edge = Real.Huge,
            Stride = Real.Huge,
            Reach = Real.Huge,
            Passed = -Real.Huge,
        };
}
