[module: SkipLocalsInit]

namespace Worldline.Gpu;

/// <summary>How kernel code is compiled for the processor. ILGPU inlines all of it.</summary>
internal static class Jit
{
    /// <summary>For small algebra.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>
    /// For methods of up to about two hundred operations, beyond which RyuJIT stops inlining their algebra. So they are not
    /// inlined themselves, and they skip tiered compilation, which a library cannot switch off for its host.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
}
