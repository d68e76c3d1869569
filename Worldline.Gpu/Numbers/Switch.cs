namespace Worldline.Gpu;

/// <summary>A choice that is made when a kernel is compiled, so that what is off costs nothing.</summary>
internal interface ISwitch
{
    static abstract bool IsOn { get; }
}

internal readonly struct On : ISwitch
{
    public static bool IsOn => true;
}

internal readonly struct Off : ISwitch
{
    public static bool IsOn => false;
}
