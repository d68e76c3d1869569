using PureHDF;

namespace Worldline.IO;

/// <summary>The records of one openPMD species, and how they make a particle.</summary>
internal sealed class Records
{
    private static readonly string[] Axes = ["x", "y", "z"];

    // Powers of length, mass, time and current.
    private static readonly double[] OfLength = [1, 0, 0, 0],
        OfMomentum = [1, 1, -1, 0],
        OfTime = [0, 0, 1, 0],
        OfCharge = [0, 0, 1, 1];

    private readonly List<Component> all = [];
    private readonly IH5Object species;
    private readonly string place;
    private readonly Component?[] position,
        positionOffset,
        momentum,
        momentumOffset,
        spin;
    private readonly Component? time,
        timeOffset,
        id,
        status,
        weighting,
        weight,
        mass,
        charge;
    private readonly double commonTime;
    private readonly bool weightIsCharge;

    public Records(IH5Object iteration, IH5Object species, string place)
    {
        (this.species, this.place) = (species, place);
        (position, positionOffset) = (Vector("position", OfLength), Vector("positionOffset", OfLength));
        (momentum, momentumOffset) = (Vector("momentum", OfMomentum), Vector("momentumOffset", OfMomentum));
        spin = Vector("spin", null);
        (time, timeOffset) = (Add("time", null, OfTime), Add("timeOffset", null, OfTime));
        (id, status, mass, charge) = (Add("id"), Add("particleStatus"), Add("mass"), Add("charge"));
        weighting = Add("weighting");
        weight = weighting is null ? Add("weight") : null;

        // The BeamPhysics extension gives weights in coulombs, and not every writer says so.
        weightIsCharge = weight is not null && (weight.UnitDimension?.AsSpan().StartsWith(OfCharge) ?? true);
        if (weight?.UnitDimension is { } powers && !weightIsCharge && powers.Any(power => power != 0))
        {
            throw new InputException(
                weight.Place,
                "is neither a charge nor a count, by its unitDimension. Write it as one of the two."
            );
        }

        double seconds = iteration.Number("timeUnitSI") ?? 1;
        double positionLag = species.Child("position").Number("timeOffset") ?? 0;
        commonTime = time is null && timeOffset is null ? seconds * ((iteration.Number("time") ?? 0) + positionLag) : 0;
        MomentumLag = seconds * ((species.Child("momentum").Number("timeOffset") ?? positionLag) - positionLag);

        if (momentum.All(component => component is null))
        {
            throw new InputException($"{place}/momentum", "has none of the components x, y and z. Write the file again.");
        }

        RequireUnits([.. position, .. momentum, time, weighting, weight, mass, charge]);
        Count = all.FirstOrDefault(component => !component.IsConstant)?.Count
            ?? momentum.Max(component => component?.Count)
            ?? throw new InputException($"{place}/momentum", "does not say how many particles there are. Write the file again.");
        if (all.FirstOrDefault(component => !component.IsConstant && component.Count != Count) is { } odd)
        {
            throw new InputException(
                odd.Place,
                $"has {odd.Count} entries, but other records have {Count}. The file is damaged: write it again."
            );
        }
    }

    public long Count { get; }

    /// <summary>How much later than the positions the momenta were taken, in seconds.</summary>
    public double MomentumLag { get; }

    /// <summary>The components of the position and the momentum that the file does not have.</summary>
    public IEnumerable<string> Missing =>
        Axes.Where((_, i) => (position[i] ?? positionOffset[i]) is null)
            .Select(axis => $"position/{axis}")
            .Concat(Axes.Where((_, i) => (momentum[i] ?? momentumOffset[i]) is null).Select(axis => $"momentum/{axis}"));

    public string? SpeciesType => species.Text("speciesType");

    public double? Anomaly => species.Number("anomaly");

    public void Load(long first, int count) => all.ForEach(component => component.Load(first, count));

    public bool IsAlive(int i) => status is null || status.Stored(i) == 1;

    /// <summary>One real particle's mass and charge in SI, where the file has them and the weight lets them be told.</summary>
    public (double? Mass, double? Charge) Kind(int i)
    {
        double count = (weighting ?? weight) is { } given ? given.Stored(i) * given.UnitSI : 1;

        // A weight in coulombs cannot be counted until the charge is known.
        double? Known(Component? record) =>
            record is not null && !(weightIsCharge && record.IsMacroWeighted) && double.IsFinite(record.Value(i, count))
                ? record.Value(i, count)
                : null;
        return (Known(mass), Known(charge));
    }

    public Particle Read(int i, long index, Species kind)
    {
        double count = (weighting ?? weight) is { } given ? given.Stored(i) * given.UnitSI : 1;
        count = weightIsCharge ? Math.Abs(count / kind.Charge.InCoulombs) : count;
        double mc = kind.Mass.InKilograms * Constants.SpeedOfLight;
        var particle = new Particle
        {
            Id = id is null
                ? (ulong)index
                : id.Id(i)
                    ?? throw new InputException(
                        $"{id.Place}[{index}]",
                        "is not a whole number of zero or more. Correct or remove the ids."
                    ),
            Time = Time.Seconds(commonTime + (time?.Value(i, count) ?? 0) + (timeOffset?.Value(i, count) ?? 0)),
            Position = Particle.Meters(Value(position, i, count, 1) + Value(positionOffset, i, count, 1)),
            U = Value(momentum, i, count, mc) + Value(momentumOffset, i, count, mc),
            Weight = count,
            Spin = Value(spin, i, count, 1),
        };
        string? fault = particle.Fault ?? (particle.U.Norm > 1e15 ? "its momentum cannot be in the file's unitSI" : null);
        return fault is null ? particle : throw new InputException($"{place}[{index}]", $"{fault}. Correct the file.");
    }

    private static void RequireUnits(Component?[] components)
    {
        if (components.FirstOrDefault(each => each is { IsZero: false, UnitSI: 0 }) is { } erased)
        {
            throw new InputException(erased.Place, "has a unitSI of 0, which would erase its numbers. Correct it.");
        }
    }

    private static Vector3D Value(Component?[] vector, int i, double count, double unit) =>
        new(vector[0]?.Value(i, count, unit) ?? 0, vector[1]?.Value(i, count, unit) ?? 0, vector[2]?.Value(i, count, unit) ?? 0);

    /// <summary>A missing component is zero, as in the dump of a two-dimensional code.</summary>
    private Component?[] Vector(string record, double[]? dimension)
    {
        if ((species.Child(record) as IH5Group)?.Children().FirstOrDefault(child => !Axes.Contains(child.Name)) is { } other)
        {
            throw new InputException(
                $"{place}/{record}/{other.Name}",
                "is not one of x, y and z. Convert the file to Cartesian components."
            );
        }

        if (species.Child(record) is IH5Dataset)
        {
            throw new InputException(
                $"{place}/{record}",
                "is one dataset, where openPMD has the components x, y and z. Write it so."
            );
        }

        Component?[] vector = [.. Axes.Select(axis => Add(record, axis, dimension))];
        return vector.Any(each => each?.UnitSI is not (null or 1))
            && vector.FirstOrDefault(each => each is { StatedUnit: null, IsZero: false }) is { } bare
            ? throw new InputException(bare.Place, "has no unitSI, although the other components do. Add it.")
            : vector;
    }

    private Component? Add(string record, string? axis = null, double[]? dimension = null)
    {
        Component? component = Component.Find(species, place, record, axis);
        if (component is { IsZero: false, UnitDimension: { } given } && !given.AsSpan().StartsWith(dimension))
        {
            throw new InputException(
                component.Place,
                $"has the unitDimension ({string.Join(", ", given)}), which is not that of a {record}. Convert the file to SI."
            );
        }

        all.AddRange(component is null ? [] : [component]);
        return component;
    }
}
