using System.CommandLine;
using Worldline.Gpu;

namespace Worldline.Cli;

/// <summary><c>worldline devices</c>.</summary>
internal static class DevicesCommand
{
    public static Command Create()
    {
        var command = new Command("devices", "List this machine's devices, and say why any kind of GPU is missing");
        command.SetAction(_ =>
        {
            Console.WriteLine(Format.Table([.. Enum.GetValues<DeviceKind>().SelectMany(Rows)]));
            DeviceChoice choice = new Tracker().Choose();
            Console.WriteLine($"\nauto chooses {choice.Name}, since {choice.Reason}.");
        });
        return command;
    }

    private static IEnumerable<string[]> Rows(DeviceKind kind)
    {
        static string Remarks(Device device) =>
            (device is { Kind: DeviceKind.OpenCL, IsGpu: false } ? ", not a GPU" : "")
            + (device.HasDouble ? "" : ", single precision only");
        return Device.WhyMissing(kind) is { } why
            ?
            [
                [kind.ToString().ToLowerInvariant(), $"none. {why}"],
            ]
            : Device.Find(kind).Select(device => new[] { device.Name, device.Description + Remarks(device) });
    }
}
