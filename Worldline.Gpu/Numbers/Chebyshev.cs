namespace Worldline.Gpu;

/// <summary>A smooth function on [0, 1], as a Chebyshev series in a table.</summary>
internal readonly struct Chebyshev
{
    private readonly long first;
    private readonly long count;

    /// <summary>Appends a series to the table.</summary>
    public Chebyshev(List<Constant> table, double[] coefficients)
    {
        (first, count) = (table.Count, coefficients.Length);
        table.AddRange(coefficients.Select(coefficient => (Constant)coefficient));
    }

    /// <summary>The series that interpolates a function at the Chebyshev nodes.</summary>
    public static double[] Fit(Func<double, double> function, int terms)
    {
        double[] angles = [.. Enumerable.Range(0, terms).Select(node => Math.PI * (node + 0.5) / terms)];
        double[] values = [.. angles.Select(angle => function((1 + Math.Cos(angle)) / 2))];
        double Coefficient(int k) =>
            (k == 0 ? 1.0 : 2.0) / terms * angles.Zip(values).Sum(node => node.Second * Math.Cos(k * node.First));
        return [.. Enumerable.Range(0, terms).Select(Coefficient)];
    }

    /// <summary>Clenshaw's recurrence.</summary>
    [MethodImpl(Hot)]
    public T At<T, TTable>(TTable table, T x)
        where T : unmanaged, IReal<T>
        where TTable : struct, ITable<Constant>
    {
        T twice = T.MulAdd(x, 4, -2);
        T next = 0;
        T afterNext = 0;
        for (int k = (int)(first + count) - 1; k > (int)first; k--)
        {
            (next, afterNext) = (T.MulAdd(twice, next, table[k] - afterNext), next);
        }

        return T.MulAdd(0.5 * twice, next, table[(int)first] - afterNext);
    }
}
