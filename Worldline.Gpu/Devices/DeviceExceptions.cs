namespace Worldline.Gpu;

/// <summary>
/// The device that was asked for is not there, or cannot run the problem. The message says why, and what to do.
/// </summary>
public sealed class DeviceNotFoundException : Exception
{
    internal DeviceNotFoundException(string message)
        : base(message) { }
}

/// <summary>A device or its driver failed during a run. The chunks that were delivered before are sound.</summary>
public sealed class DeviceFaultException : Exception
{
    internal DeviceFaultException(string message, Exception cause)
        : base(message, cause) { }
}
