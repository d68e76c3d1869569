using PureHDF;
using PureHDF.VOL.Native;

namespace Worldline.IO;

/// <summary>
/// Reads the live particles of one species from openPMD 1.x or 2.0 in HDF5, with or without the BeamPhysics extension.
/// </summary>
internal sealed class OpenPmdReader : IParticleFormat
{
    private readonly string path;
    private readonly (string Iteration, string Species) chosen;

    // With the file's own constants, by which its momenta and weights were scaled.
    private readonly Species stated;
    private readonly double momentumLag;
    private readonly string[] missing;
    private long dead;

    public OpenPmdReader(string path, BeamFileOptions options)
    {
        this.path = path;
        Hdf5.RequireWhole(path);
        using NativeFile file = Hdf5.Guard(path, () => H5File.OpenRead(path));
        chosen = Hdf5.Guard(path, () => SpeciesFinder.Find(file, path, options));
        Records records = Open(file);
        if (records.Count == 0)
        {
            throw new InputException(Place, "holds no particles. Choose another iteration or group under [beam].");
        }

        missing = [.. records.Missing];
        stated = Hdf5.Guard(path, () => StatedSpecies(records, options.Species));
        momentumLag = records.MomentumLag;
        Species known = Species.Named.Select(named => named.Species).FirstOrDefault(stated.Resembles, stated);
        Species = known with { Anomaly = stated.Anomaly ?? known.Anomaly };
    }

    public Species Species { get; }

    public IEnumerable<string> Warnings
    {
        get
        {
            if (dead > 0)
            {
                yield return $"{Place}: {dead} particles are not alive, and are left out.";
            }

            if (missing.Length > 0)
            {
                yield return $"{Place}: has no {string.Join(", ", missing)}, so zero is taken.";
            }

            if (momentumLag != 0)
            {
                yield return FormattableString.Invariant(
                    $"{Place}: the momenta are {momentumLag:G3} s later than the positions, and are used as they are."
                );
            }
        }
    }

    private string Place => $"{path}:{chosen.Species}";

    public IEnumerable<Particle> Read(long first) => Live(first).Select(entry => entry.Particle);

    public IEnumerable<string> PlacesOf(ulong id) =>
        Live(0).Where(entry => entry.Particle.Id == id).Select(entry => $"{Place}/id[{entry.Index}]");

    private Records Open(NativeFile file) =>
        Hdf5.Guard(path, () =>
            new Records(SpeciesFinder.At(file, chosen.Iteration)!, SpeciesFinder.At(file, chosen.Species)!, Place)
        );

    /// <summary>The mass and charge records say it best, then the name of the type, then the user.</summary>
    private Species StatedSpecies(Records records, Species? given)
    {
        int count = (int)Math.Min(Component.Block, records.Count);
        records.Load(0, count);
        (double? mass, double? charge) = Enumerable
            .Range(0, count)
            .Where(records.IsAlive)
            .Select(records.Kind)
            .FirstOrDefault(kind => kind != default);
        string? type = records.SpeciesType;
        Species? named = Species
            .Named.FirstOrDefault(each => each.Name.Equals(type?.Replace("-", ""), StringComparison.OrdinalIgnoreCase))
            .Species;
        if (mass == 0 || charge == 0 || type == "photon")
        {
            throw new InputException(
                Place,
                "has no mass or no charge, so there is nothing to track. Choose a charged species with group under [beam]."
            );
        }

        if (mass < 0)
        {
            throw new InputException($"{Place}/mass", "is negative. Correct the file.");
        }

        Species? known = named ?? given;
        if (known is null && (mass is null || charge is null))
        {
            string says = type is null
                ? "does not say what its particles are"
                : $"is of the type \"{type}\", whose mass and charge it does not give";
            throw new InputException(Place, $"{says}. Add species under [beam].");
        }

        var species = new Species
        {
            Mass = mass is { } kilograms ? Mass.Kilograms(kilograms) : known!.Mass,
            Charge = charge is { } coulombs ? Charge.Coulombs(coulombs) : known!.Charge,
            Anomaly = records.Anomaly,
        };
        return named is null || species.Resembles(named)
            ? species
            : throw new InputException(Place, $"is of the type \"{type}\", but its mass and charge are not. Correct it.");
    }

    private IEnumerable<(Particle Particle, long Index)> Live(long first)
    {
        using NativeFile file = Hdf5.Guard(path, () => H5File.OpenRead(path));
        Records records = Open(file);
        List<(Particle, long)> block = [];
        long live = 0;
        for (long start = 0; start < records.Count; start += Component.Block)
        {
            live = Hdf5.Guard(path, () => ReadBlock(records, start, live, first, block));
            foreach ((Particle, long) entry in block)
            {
                yield return entry;
            }
        }

        dead = records.Count - live;
    }

    /// <summary>
    /// Reads a block's live particles from the first one wanted on. Returns how many live ones there have been.
    /// </summary>
    private long ReadBlock(Records records, long start, long live, long first, List<(Particle, long)> block)
    {
        int count = (int)Math.Min(Component.Block, records.Count - start);
        records.Load(start, count);
        block.Clear();
        for (int i = 0; i < count; i++)
        {
            if (records.IsAlive(i) && live++ >= first)
            {
                (double? mass, double? charge) = records.Kind(i);
                if (
                    Math.Abs(mass / stated.Mass.InKilograms - 1 ?? 0) + Math.Abs(charge / stated.Charge.InCoulombs - 1 ?? 0)
                    > 1e-5
                )
                {
                    throw new InputException(
                        $"{Place}[{start + i}]",
                        "has another mass or charge than the first particle. A beam is of one kind: split the file."
                    );
                }

                block.Add((records.Read(i, start + i, stated), start + i));
            }
        }

        return live;
    }
}
