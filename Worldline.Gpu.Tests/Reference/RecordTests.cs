using System.Text.Json;
using static Worldline.Tests.Setups;

namespace Worldline.Tests;

/// <summary>The records and units behave as values.</summary>
public sealed class RecordTests
{
    [Test]
    public void QuantitiesAddScaleAndSort()
    {
        (Length small, Length large) = (Length.Meters(1), Length.Meters(4));
        Assert.That((2 * small + large * 3 - -large / 2, large / small), Is.EqualTo((Length.Meters(16), 4)));
        Assert.That(small < large && large >= small && !(small > large) && !(large <= small));
        Assert.That(new[] { large, small }.Order(), Is.EqualTo(new[] { small, large }));
    }

    [Test]
    public void ProblemsAreEqualWhenTheirListsAre()
    {
        Assert.That(new HashSet<Problem> { Collision(3), Collision(3), Collision(3) with { Lasers = [] } }, Has.Count.EqualTo(2));
        Assert.That(Collision(3).ToString(), Does.Contain("A0 = 60"));
    }

    [Test]
    public void ALaserSurvivesJson()
    {
        Laser laser = Gaussian(3) with { Cep = Angle.Radians(1), Focus = (default, Length.Micrometers(2), default) };
        Assert.That(JsonSerializer.Deserialize<Laser>(JsonSerializer.Serialize(laser)), Is.EqualTo(laser));
    }

    [Test]
    public void AFaultNamesItsKey()
    {
        (Problem Problem, string Key)[] faults =
        [
            (Collision(1) with { Solver = null! }, "solver"),
            (Collision(1) with { Lasers = [Cos2(1), null!] }, "laser.2"),
            (Collision(1) with { Histograms = [new Histogram(null!)] }, "histogram.1.of"),
            (Collision(1) with { Beam = Beam.Of() }, "beam.particles"),
        ];
        foreach ((Problem problem, string key) in faults)
        {
            Assert.That(Assert.Throws<ProblemException>(problem.Validate)!.Key, Is.EqualTo(key));
        }
    }
}
