namespace System.Runtime.CompilerServices;

/// <summary>The runtime honours this attribute by its name, but does not define it.</summary>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
internal sealed class IgnoresAccessChecksToAttribute(string assemblyName) : Attribute
{
    public string AssemblyName => assemblyName;
}
