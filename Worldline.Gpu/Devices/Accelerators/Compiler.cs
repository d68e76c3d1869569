using System.Diagnostics;
using ILGPU;
using ILGPU.Runtime;

namespace Worldline.Gpu;

/// <summary>An open accelerator and its compiled kernels. Both last as long as the process, so nothing is compiled twice.</summary>
internal sealed class Compiler(string name, Accelerator accelerator)
{
    // ILGPU's front end serves the whole context, one method at a time.
    private static readonly Lock Compiling = new();

    private readonly Dictionary<object, Delegate> kernels = [];

    public string Name => name;

    public Accelerator Accelerator => accelerator;

    /// <summary>Frees device memory. After a fault that fails too, and would hide the fault itself.</summary>
    public static void Release(Stack<IDisposable> resources)
    {
        while (resources.TryPop(out IDisposable? resource))
        {
            try
            {
                resource.Dispose();
            }
            catch (AcceleratorException) { }
        }
    }

    /// <summary>The launcher of a kernel. Its group size is the driver's choice, since one chosen by hand can exceed the registers.</summary>
    public TLauncher Load<TLauncher>(Delegate kernel)
        where TLauncher : Delegate => Once(kernel.Method, () =>
        {
            IlgpuContext.InlineWhole(accelerator.Context, kernel.Method);
            return accelerator.LoadAutoGroupedKernel<TLauncher>(kernel.Method);
        });

    public TLauncher Once<TLauncher>(object key, Func<TLauncher> compile)
        where TLauncher : Delegate
    {
        lock (Compiling)
        {
            if (!kernels.TryGetValue(key, out Delegate? launcher))
            {
                kernels[key] = launcher = WithBuildLog(compile);
            }

            return (TLauncher)launcher;
        }
    }

    public TResult Guard<TResult>(Func<TResult> call)
    {
        try
        {
            return call();
        }
        catch (AcceleratorException fault)
        {
            throw Fault(fault);
        }
    }

    public DeviceFaultException Fault(Exception error, string detail = "") =>
        new(
            $"{name} failed: {error.Message.TrimEnd('.')}. This process cannot rely on it again: start a new one, or use another device.{detail}",
            error
        );

    /// <summary>ILGPU sends the driver's build log to the trace, not into its exception.</summary>
    private TLauncher WithBuildLog<TLauncher>(Func<TLauncher> compile)
    {
        using var log = new StringWriter();
        using var listener = new TextWriterTraceListener(log);
        Trace.Listeners.Add(listener);
        try
        {
            return compile();
        }
        catch (Exception error) when (error is AcceleratorException or InternalCompilerException)
        {
            throw Fault(error.GetBaseException(), $" It could not build a kernel.\n{log.ToString().Replace("\0", "")}".TrimEnd());
        }
        finally
        {
            Trace.Listeners.Remove(listener);
        }
    }
}
