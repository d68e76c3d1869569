using System.Collections.Concurrent;
using System.Reflection;
using System.Text.RegularExpressions;
using ILGPU;

namespace Worldline.Gpu;

/// <summary>
/// Compiles a user's field alone, in a context of its own with no device: one failed compilation spoils an ILGPU context for
/// good. The target is always PTX, the strictest, so that a field which passes on a laptop passes on the workstation.
/// </summary>
internal sealed partial class OwnFieldCheck : IOwnFieldVisitor<Type>
{
    private static readonly ConcurrentDictionary<(Type, Type), string?> Refusals = new();

    public static void Require<T>(Field own, Compiler compiler)
        where T : unmanaged, ILanes<T>, IReal<T>
    {
        Type field = ((IOwnField)own).Accept(new OwnFieldCheck());
        if (Refusals.GetOrAdd((typeof(T), field), types => Refusal(types.Item1, types.Item2)) is { } refusal)
        {
            throw new ProblemException(
                "field",
                $"{field.Name} cannot be compiled for {compiler.Name}: {refusal} "
                    + "A field may hold numbers only, and use arithmetic and the functions of Real. "
                    + "Compute anything else in its constructor."
            );
        }

        IlgpuContext.GrantAccess(field);
    }

    public Type Visit<TField>(OwnField<TField> own)
        where TField : unmanaged, IField => typeof(TField);

    internal static void Probe<T, TField>(Index1D thread, TField field, ArrayView<T> data)
        where T : unmanaged, ILanes<T>, IReal<T>
        where TField : unmanaged, IField
    {
        FieldValue<T> value = field.At(data[thread], new Triple<T>(data[1], data[2], data[3]));
        data[thread] = value.Electric.Size() + value.Magnetic.Size();
    }

    private static string? Refusal(Type number, Type field)
    {
        if (NotNumbers(field).FirstOrDefault() is { } odd)
        {
            return $"it holds a {odd.FieldType.Name}, {odd.Name.Split('>')[0].TrimStart('<')}.";
        }

        MethodInfo probe = typeof(OwnFieldCheck).GetMethod(nameof(Probe), BindingFlags.Static | BindingFlags.NonPublic)!;
        try
        {
            using Context scratch = Context.Create(builder => builder.Optimize(OptimizationLevel.O2));
            Match missing = External().Match(PtxListing.Of(scratch, probe.MakeGenericMethod(number, field)).Text);
            return missing.Success ? $"it calls {missing.Groups[1].Value}, which a device does not have." : null;
        }
        catch (Exception error) when (error is InternalCompilerException or NotSupportedException or ArgumentException)
        {
            return Describe(error);
        }
    }

    /// <summary>The members, at any depth, that cannot be a kernel's argument.</summary>
    private static IEnumerable<FieldInfo> NotNumbers(Type type) =>
        type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
            .SelectMany(member =>
                member.FieldType == typeof(bool) || member.FieldType == typeof(char) || member.FieldType.IsPointer ? [member]
                : member.FieldType.IsPrimitive ? []
                : NotNumbers(member.FieldType)
            );

    /// <summary>ILGPU's innermost message, and the calls that led there, which its outer messages list.</summary>
    private static string Describe(Exception error)
    {
        string cause = Intrinsic().Replace(error.GetBaseException().Message, "it calls Math.$1, which this device does not have");
        string[] calls = [.. Call().Matches(error.ToString()).Select(match => match.Groups[1].Value).Except([nameof(Probe)])];
        return $"{cause.ReplaceLineEndings(" ").TrimEnd('.', ' ')}{string.Concat(calls.Select(call => $", in {call}"))}.";
    }

    [GeneratedRegex(
        @"The (?:function|intrinsic) '(\w+?)F?' does not have an intrinsic implementation.*",
        RegexOptions.Singleline
    )]
    private static partial Regex Intrinsic();

    [GeneratedRegex(@"- in method \S+ ([\w.]+)")]
    private static partial Regex Call();

    /// <summary>A function that ILGPU leaves for the driver to find, which fails only when the kernel is loaded.</summary>
    [GeneratedRegex(@"\.func\s*(?:\([^)]*\))?\s*([A-Za-z0-9]+)")]
    private static partial Regex External();
}
