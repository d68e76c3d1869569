namespace Worldline.Gpu;

/// <summary>
/// The range of a depth, such as a laser's phase, in which a field acts. Depths are in radians of the field's structure.
/// </summary>
internal readonly struct Window
{
    private readonly Constant inner;
    private readonly Constant outer;
    private readonly Constant end;
    private readonly Constant slack;
    private readonly Constant cover;

    /// <summary>A field with kinks at ±inner and edges at ±outer, which counts as having passed at end.</summary>
    public Window(double inner, double outer, double end, Resolution resolution, Precision precision)
    {
        bool endless = double.IsInfinity(outer);
        double rounding = endless ? 0 : (precision == Precision.Single ? 5e-7 : 1e-15) * outer;
        this.inner = Math.Min(inner, Real.Huge);
        this.outer = Math.Min(outer, Real.Huge);
        this.end = endless ? -Real.Huge : end;
        slack = resolution.Slack + rounding;

        // A stage that lies on an edge must see the field that the rest of its step sees.
        cover = Math.Min(outer, Real.Huge) + 2 * (resolution.Slack + 2 * rounding);
    }

    [MethodImpl(Inline)]
    public Mask<T> Covers<T>(T depth)
        where T : unmanaged, IReal<T> => T.Abs(depth) < cover;

    /// <summary>Narrows an outlook, given the depth, its rate, the size of its terms, and the field's own stride.</summary>
    [MethodImpl(Inline)]
    public void Look<T>(T depth, T rate, T termSize, T stride, ref Outlook<T> outlook)
        where T : unmanaged, ILanes<T>, IReal<T>
    {
        // Mirrored, so that the depth grows.
        T here = T.Select(rate < 0, -depth, depth);
        T perDepth = 1 / (T.Abs(rate) + Real.Tiny);
        T margin = T.MulAdd(2 * Real.Epsilon<T>(), termSize, slack);
        T ahead = here + margin;
        Mask<T> before = ahead < -(T)outer;
        Mask<T> after = ahead > outer;
        Mask<T> inside = !(before | after);

        T next = T.Select(ahead < inner, T.Select(ahead < -(T)inner, T.Select(before, -(T)outer, -(T)inner), inner), outer);
        T edge = T.Select(after, Real.Huge, (next - here) * perDepth);
        outlook.InField |= inside;
        outlook.OnKink |= T.Abs(T.Abs(here) - inner) < margin & (T)inner < outer;
        outlook.Edge = T.Min(outlook.Edge, edge);
        outlook.Stride = T.Min(outlook.Stride, T.Select(inside, stride, Real.Huge));
        outlook.Reach = T.Min(outlook.Reach, T.MulAdd(stride, 2, T.Select(inside, 0, edge)));

        T left = end - here;
        Mask<T> gone = left < -Resolution.LongestStep | (before & T.Abs(rate) < Real.Tiny);
        outlook.Passed = T.Max(outlook.Passed, T.Select(gone, -Real.Huge, T.Select(T.Abs(left) < margin, 0, left * perDepth)));
    }
}
