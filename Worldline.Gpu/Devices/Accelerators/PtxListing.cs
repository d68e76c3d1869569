using System.Reflection;
using System.Text.RegularExpressions;
using ILGPU;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.PTX;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;

namespace Worldline.Gpu;

/// <summary>The PTX of a kernel, which can be had and judged with no GPU.</summary>
internal sealed partial class PtxListing(string text)
{
    public string Text => text;

    /// <summary>The instructions' names, such as <c>mul.f64</c>.</summary>
    public IEnumerable<string> Instructions => Instruction().Matches(text).Select(match => match.Groups[1].Value);

    public int LocalBytes => Local().Matches(text).Sum(match => int.Parse(match.Groups[1].ValueSpan, provider: null));

    public static PtxListing Of(Context context, MethodInfo kernel)
    {
        IlgpuContext.InlineWhole(context, kernel);
        using var backend = new PTXBackend(context, CudaArchitecture.SM_60, CudaInstructionSet.ISA_60, null!);
        CompiledKernel compiled = backend.Compile(
            EntryPointDescription.FromImplicitlyGroupedKernel(kernel),
            KernelSpecialization.Empty
        );
        return new PtxListing(((PTXCompiledKernel)compiled).PTXAssembly);
    }

    public static PtxListing Of(KernelPlan plan) =>
        plan.IsSingle ? new Backend<Float32>().List(plan) : new Backend<Float64>().List(plan);

    [GeneratedRegex(@"^\s+(?:@!?%p\d+\s+)?([a-z][\w.]*)\s", RegexOptions.Multiline)]
    private static partial Regex Instruction();

    [GeneratedRegex(@"^\s*\.local\s[^\[]*\[(\d+)\]", RegexOptions.Multiline)]
    private static partial Regex Local();

    private sealed class Backend<T> : IBackend<T, DeviceTable<Constant>, DeviceTable<PlacedLaser>>
        where T : unmanaged, ILanes<T>, IReal<T>
    {
        private PtxListing? listing;

        public bool Flattens => false;

        public PtxListing List(KernelPlan plan)
        {
            new KernelBuilder<T, DeviceTable<Constant>, DeviceTable<PlacedLaser>>(this, plan).Build();
            return listing!;
        }

        public DeviceTable<Constant> Upload(Constant[] numbers) => default;

        public DeviceTable<PlacedLaser> Upload(PlacedLaser[] lasers) => default;

        /// <summary>There is no device, and so no kernel to run.</summary>
        public IKernel Compile<TStepper>(TStepper stepper)
            where TStepper : struct, IStepper<T>
        {
            listing = Of(IlgpuContext.Context, ((Delegate)Launches.Track<T, TStepper>).Method);
            return null!;
        }
    }
}
