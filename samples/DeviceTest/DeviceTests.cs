// A test for your own CI: this machine's device must agree with the reference solver on your problem.
using NUnit.Framework;
using Worldline;
using Worldline.Gpu;

namespace DeviceTest;

/// <summary>Compares on a sample of the beam, so the beam can be the real one.</summary>
public class DeviceTests
{
    private static readonly Problem MyProblem = new()
    {
        Lasers = [new Laser { Wavelength = Length.Micrometers(0.8), A0 = 30, Duration = Time.Femtoseconds(20) }],
        Beam = new Beam { Count = 100_000_000, Gamma = 500, EnergySpread = 0.1 },
    };

    /// <summary>Name the device, as in <c>new Tracker("cuda")</c>, to fail where it is missing.</summary>
    [Test]
    public void DeviceAgreesWithTheReference()
    {
        var comparison = Comparison.Run(MyProblem, new Tracker());
        Assert.That(comparison.Agrees, comparison.ToString());
    }
}
