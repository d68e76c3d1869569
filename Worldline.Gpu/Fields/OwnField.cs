namespace Worldline.Gpu;

/// <summary>A field of your own, for <see cref="Problem.Fields"/>.</summary>
/// <typeparam name="TField">Your struct.</typeparam>
/// <param name="Formula">The struct, with its parameters.</param>
public sealed record OwnField<TField>(TField Formula) : Field, IOwnField
    where TField : unmanaged, IField
{
    /// <summary>
    /// How well the formula obeys Maxwell's equations in vacuum at some events: the root-mean-square of their residuals over
    /// that of the field's derivatives, which are exact. An exact solution gives about 1e-16, and a wrong sign about 1.
    /// </summary>
    /// <exception cref="ArgumentException">There are no events, or the field is not finite at one.</exception>
    public double MaxwellResidual(IEnumerable<(Time Time, Vector3D<Length> Position)> events)
    {
        (double Residual, double Slopes)[] squares =
        [
            .. events.Select(each => MaxwellCheck.Squares(Formula, each.Time, each.Position)),
        ];
        (double residual, double slopes) = (squares.Sum(each => each.Residual), squares.Sum(each => each.Slopes));
        return squares.Length == 0 || !double.IsFinite(slopes)
                ? throw new ArgumentException(
                    "Give at least one event, and only events at which the field is finite.",
                    nameof(events)
                )
            : slopes == 0 ? 0
            : Math.Sqrt(residual / slopes);
    }

    TResult IOwnField.Accept<TResult>(IOwnFieldVisitor<TResult> visitor) => visitor.Visit(this);

    internal override (Vector3D Electric, Vector3D Magnetic) Evaluate(double time, Vector3D position)
    {
        static Vector3D Plain(Triple<Float64> v) => new(v.X.Value, v.Y.Value, v.Z.Value);
        FieldValue<Float64> value = Formula.At<Float64>(time, new(position.X, position.Y, position.Z));
        return (Plain(value.Electric), Plain(value.Magnetic));
    }
}

/// <summary>Gives the kernel builder the type of an own field's struct.</summary>
internal interface IOwnField
{
    TResult Accept<TResult>(IOwnFieldVisitor<TResult> visitor);
}

internal interface IOwnFieldVisitor<TResult>
{
    TResult Visit<TField>(OwnField<TField> own)
        where TField : unmanaged, IField;
}
