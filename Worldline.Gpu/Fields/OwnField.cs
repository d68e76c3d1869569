namespace Worldline.Gpu;

/// <summary>A field of your own, for <see cref="Problem.Fields"/>.</summary>
/// <typeparam name="TField">Your struct.</typeparam>
/// <param name="Formula">The struct, with its parameters.</param>
public sealed record OwnField<TField>(TField Formula) : Field, IOwnField
    where TField : unmanaged, IField
{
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
