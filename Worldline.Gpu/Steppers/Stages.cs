namespace Worldline.Gpu;

/// <summary>A chart's coordinates, or their rates. The field depends on some of them; the others are only summed.</summary>
internal interface ICoordinates<T, TSelf>
    where T : unmanaged, ILanes<T>, IReal<T>
    where TSelf : unmanaged, ICoordinates<T, TSelf>
{
    /// <summary>Copies the coordinates on which later stages depend.</summary>
    void Keep(in TSelf rate);

    /// <summary>Adds a multiple of the coordinates on which later stages depend.</summary>
    void Feed(T factor, in TSelf rate);

    /// <summary>Adds a multiple of the other coordinates.</summary>
    void Gather(T factor, in TSelf rate);
}

/// <summary>
/// The rates of a step's earlier stages. They are named fields, not an array, so that a GPU keeps them in registers.
/// Stages 1 and 11 are used at once, and stages 2 and 10 borrow the places of 4 and 3, so eight are kept.
/// </summary>
internal struct Stages<T, TCoordinates>
    where T : unmanaged, ILanes<T>, IReal<T>
    where TCoordinates : unmanaged, ICoordinates<T, TCoordinates>
{
    private TCoordinates k0,
        k3,
        k4,
        k5,
        k6,
        k7,
        k8,
        k9;

    /// <summary>Keeps a stage's rate, and gives the slope Σ a k that leads to the next stage.</summary>
    public void Next<TTable>(TTable table, int stage, in TCoordinates rate, ref TCoordinates slope)
        where TTable : struct, ITable<Constant>
    {
        int a = stage * DormandPrince.RowLength + DormandPrince.Next;
        TCoordinates sum = default;
        Use(ref sum, ref k0, 0, stage, rate, table, a);
        if (stage <= 3)
        {
            Use(ref sum, ref k4, 2, stage, rate, table, a);
        }

        Use(ref sum, ref k3, 3, stage, rate, table, a);
        Use(ref sum, ref k4, 4, stage, rate, table, a);
        Use(ref sum, ref k5, 5, stage, rate, table, a);
        Use(ref sum, ref k6, 6, stage, rate, table, a);
        Use(ref sum, ref k7, 7, stage, rate, table, a);
        Use(ref sum, ref k8, 8, stage, rate, table, a);
        Use(ref sum, ref k9, 9, stage, rate, table, a);

        // The newest rate comes last, so that the sum of the others does not wait for it.
        sum.Feed(table[a + stage], rate);
        slope.Keep(sum);
        if (stage == 10)
        {
            k3.Keep(rate);
        }
    }

    /// <summary>Adds up all stages with the weights of one of the table's columns, given the last stage's rate.</summary>
    public readonly void Weigh<TTable>(TTable table, int column, in TCoordinates last, ref TCoordinates sum)
        where TTable : struct, ITable<Constant>
    {
        const int Row = DormandPrince.RowLength;
        sum.Feed(table[column], k0);
        sum.Feed(table[5 * Row + column], k5);
        sum.Feed(table[6 * Row + column], k6);
        sum.Feed(table[7 * Row + column], k7);
        sum.Feed(table[8 * Row + column], k8);
        sum.Feed(table[9 * Row + column], k9);
        sum.Feed(table[10 * Row + column], k3);
        sum.Feed(table[11 * Row + column], last);
    }

    /// <summary>How much the rate has changed from the step's start to its end.</summary>
    public readonly void Span(in TCoordinates last, ref TCoordinates change)
    {
        change.Keep(last);
        change.Feed(-1, k0);
    }

    private static void Use<TTable>(
        ref TCoordinates sum,
        ref TCoordinates kept,
        int own,
        int stage,
        in TCoordinates rate,
        TTable table,
        int a
    )
        where TTable : struct, ITable<Constant>
    {
        if (stage > own)
        {
            sum.Feed(table[a + own], kept);
        }
        else if (stage == own)
        {
            kept.Keep(rate);
        }
    }
}
