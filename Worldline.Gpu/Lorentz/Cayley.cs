namespace Worldline.Gpu;

/// <summary>Coordinates q for the rotation K = (1 + i q·σ)/√(1 + q²) that a step gives the spin.</summary>
internal static class Cayley<T>
    where T : unmanaged, IReal<T>
{
    /// <summary>The q̇ for which K̇ = ½ i (Ω·σ) K.</summary>
    public static Triple<T> Rate(in Triple<T> q, in Triple<T> omega) =>
        0.5 * Triple<T>.MulAdd(omega.Dot(q), q, omega + q.Cross(omega));

    public static Spinor<T> Matrix(in Triple<T> q)
    {
        T cos = 1 / T.Sqrt(1 + q.Dot(q));
        return Spinor<T>.Rotation(cos * new Complex<T>(-q.Y, q.X), cos * new Complex<T>(1, -q.Z));
    }
}
