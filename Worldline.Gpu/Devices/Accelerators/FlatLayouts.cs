using System.Reflection;
using ILGPU;
using ILGPU.IR.Types;

namespace Worldline.Gpu;

/// <summary>
/// ILGPU takes all structs with the same numbers in the same places for one type, which keeps the nesting of the first that it
/// met. A member of a later one can then get the wrong type, and the kernel needs local memory and generic pointers.
/// A struct with no nesting can be cut anywhere, so that one is made first.
/// </summary>
internal static class FlatLayouts
{
    /// <summary>Above the size of any variable in a kernel.</summary>
    private const int MostNumbers = 256;

    public static void Declare(IRTypeContext types, MethodInfo kernel)
    {
        foreach (Type number in new[] { typeof(double), typeof(float), typeof(long) })
        {
            for (int count = 2; count <= MostNumbers; count++)
            {
                Declare(types, [.. Enumerable.Repeat(types.CreateType(number), count)]);
            }
        }

        foreach (ParameterInfo parameter in kernel.GetParameters())
        {
            DeclareAtEveryDepth(types, parameter.ParameterType);
        }
    }

    /// <summary>Returns the numbers and views that the type holds, in order.</summary>
    private static TypeNode[] DeclareAtEveryDepth(IRTypeContext types, Type type)
    {
        if (type.IsGenericType && type.GetGenericTypeDefinition() == typeof(ArrayView<>))
        {
            DeclareAtEveryDepth(types, type.GenericTypeArguments[0]);
            return [types.CreateType(type)];
        }

        FieldInfo[] members = type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic);
        if (type.IsPrimitive || members.Length == 0)
        {
            return [types.CreateType(type)];
        }

        TypeNode[] leaves = [.. members.SelectMany(member => DeclareAtEveryDepth(types, member.FieldType))];
        Declare(types, leaves);
        return leaves;
    }

    private static void Declare(IRTypeContext types, TypeNode[] leaves)
    {
        StructureType.Builder flat = types.CreateStructureType(leaves.Length);
        foreach (TypeNode leaf in leaves)
        {
            flat.Add(leaf);
        }

        flat.Seal();
    }
}
