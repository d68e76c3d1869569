using System.Reflection;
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
    public void EachUnitHasItsSize()
    {
        const double E = 1.602176634e-19;
        (double Got, double Want)[] sizes =
        [
            (Length.Millimeters(1).InMeters, 1e-3),
            (Length.Micrometers(1).InMeters, 1e-6),
            (Length.Nanometers(1).InMeters, 1e-9),
            (Time.Nanoseconds(1).InSeconds, 1e-9),
            (Time.Picoseconds(1).InSeconds, 1e-12),
            (Time.Femtoseconds(1).InSeconds, 1e-15),
            (Angle.Degrees(180).InRadians, Math.PI),
            (Angle.Milliradians(1).InRadians, 1e-3),
            (Energy.KiloElectronVolts(1).InJoules, 1e3 * E),
            (Energy.MegaElectronVolts(1).InJoules, 1e6 * E),
            (Energy.GigaElectronVolts(1).InJoules, 1e9 * E),
            (Charge.Picocoulombs(1).InCoulombs, 1e-12),
            (Charge.ElementaryCharges(1).InCoulombs, E),
            (Mass.ElectronMasses(1).InKilograms, 9.1093837139e-31),
            (Intensity.WattsPerSquareCentimeter(1).InWattsPerSquareMeter, 1e4),
        ];
        Assert.That(sizes.Select(size => size.Got / size.Want), Is.All.EqualTo(1).Within(1e-15));
    }

    [Test]
    public void EachUnitReadsBackWhatItWasGiven()
    {
        PropertyInfo[] readers =
        [
            .. typeof(Length)
                .Assembly.GetExportedTypes()
                .Where(type => type.IsValueType && type.IsAssignableTo(typeof(IQuantity)))
                .SelectMany(type => type.GetProperties())
                .Where(property => property.Name is ['I', 'n', ..] and not "InSI"),
        ];
        Assert.That(readers, Has.Length.GreaterThan(20));
        foreach (PropertyInfo reader in readers)
        {
            object quantity = reader.DeclaringType!.GetMethod(reader.Name[2..])!.Invoke(null, [7.0])!;
            Assert.That(reader.GetValue(quantity), Is.EqualTo(7).Within(1e-14), reader.Name);
        }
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
