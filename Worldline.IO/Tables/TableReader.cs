using System.Buffers;
using System.Globalization;

namespace Worldline.IO;

/// <summary>Reads particles from a text table, as people, spreadsheets and scripts save it.</summary>
internal sealed class TableReader : IParticleFormat
{
    private const int MostLinesAboveHeader = 1000;

    /// <summary>In kg m/s this is 2 PeV/c, and in any other unit it is a particle at rest.</summary>
    private const double HighestSIMomentum = 1e-12;

    private static readonly SearchValues<char> AxisLetters = SearchValues.Create("xyzXYZ");

    private readonly string path;
    private readonly Header header;
    private readonly ColumnPlace?[] columns;
    private readonly long headerLine;
    private readonly char separator;
    private long unfinished;

    public TableReader(string path, Species species)
    {
        this.path = path;
        (header, headerLine, string firstRow) = FindHeader();
        columns = header.Resolve(species);
        Species = header.NeedsMass ? species : null;

        // NumPy writes its header as it is given, whatever the delimiter of the rows.
        separator = (header.Separator + Cells.Separators).FirstOrDefault(
            candidate => Fits(firstRow, candidate),
            header.Separator
        );
    }

    public Species? Species { get; }

    public IEnumerable<string> Warnings =>
        unfinished == 0
            ? header.Warnings()
            : header
                .Warnings()
                .Append(
                    $"{path}: {unfinished} rows have a status other than done. They are tracked too: remove any that should not be."
                );

    public IEnumerable<Particle> Read(long first) => Rows(first).Select(row => row.Particle);

    public IEnumerable<string> PlacesOf(ulong id) =>
        Rows(0)
            .Where(row => row.Particle.Id == id)
            .Select(row => $"{path}:{row.Line}: {header.NameOf(columns[(int)Column.Id]!.Cell)}");

    private static string WhatItIs(string firstLine)
    {
        string[] words = firstLine.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return firstLine.StartsWith("PK", StringComparison.Ordinal)
            || firstLine.Any(letter => char.IsControl(letter) && letter != '\t')
                ? "is neither a text table nor HDF5. If it is a workbook, an archive or a NumPy file, save it as CSV."
            : words.Length == 10
            && words[0].Contains('.', StringComparison.Ordinal)
            && words[8..].All(word => int.TryParse(word, CultureInfo.InvariantCulture, out _))
                ? "looks like an ASTRA distribution, whose z, pz and t are relative to its first row. Convert it to openPMD, "
                    + "for instance with the Python package openPMD-beamphysics, and give that file."
            : "has no header line with the momentum's columns. Add one above the numbers, such as id,t,x,y,z,ux,uy,uz,weight.";
    }

    /// <summary>The header is the last line that names the momentum before the rows begin. Whatever is above it is a title.</summary>
    private (Header Header, long Line, string FirstRow) FindHeader()
    {
        using var file = new TextFile(path);
        (Header? best, long bestLine, string? firstLine) = (null, 0, null);
        while (file.Line < MostLinesAboveHeader && file.TryRead(out ReadOnlySpan<char> line))
        {
            firstLine ??= line.IsWhiteSpace() ? null : line.ToString();
            Header? candidate = line.ContainsAny(AxisLetters) ? new Header(line, file.Place) : null;
            bool complete = best?.HasMomentum == true;
            bool isBetter =
                candidate?.HasMomentum == true
                    ? !complete || !Cells.IsBlank(line) || candidate.KnownColumns >= best!.KnownColumns
                    : !complete && candidate?.KnownColumns > (best?.KnownColumns ?? 0);
            if (isBetter)
            {
                (best, bestLine) = (candidate, file.Line);
            }
            else if (complete && !Cells.IsBlank(line))
            {
                return (best!, bestLine, line.ToString());
            }
            else if (complete && IsRowOfUnits(line.ToString(), best!.Width))
            {
                throw new InputException(
                    file.Place,
                    "looks like a row of units, which is not read. Put each in the header, as in x [um]."
                );
            }
        }

        return best is not null
            ? (best, bestLine, "")
            : throw new InputException(
                $"{path}:1",
                firstLine is null ? "is empty. Write the beam to it again." : WhatItIs(firstLine)
            );
    }

    /// <summary>A comment with a word for each column, of which one is a length or time that is not the SI unit.</summary>
    private static bool IsRowOfUnits(string line, int width)
    {
        string[] words = line.Split([.. Cells.Separators, .. "#%[]()\""], StringSplitOptions.RemoveEmptyEntries);
        return words.Length == width
            && words.Any(word => (Dimension.Length.Find(word) ?? Dimension.Time.Find(word))?.Power is not (null or 0));
    }

    private bool Fits(string row, char candidate)
    {
        List<Range> cells = [];
        Cells.Split(row, candidate, cells);
        var numbers = new NumberReader(candidate);
        return cells.Count >= header.Width
            && columns.All(column => column is null || numbers.TryRead(row.AsSpan(cells[column.Cell]), out _) is null);
    }

    private IEnumerable<(Particle Particle, long Line)> Rows(long first)
    {
        using var file = new TextFile(path);
        var numbers = new NumberReader(separator);
        List<Range> cells = [];
        long index = 0;
        long firstAmbiguous = 0;
        long notDone = 0;
        while (file.TryRead(out ReadOnlySpan<char> line))
        {
            if (file.Line > headerLine && !Cells.IsBlank(line) && index++ >= first)
            {
                Cells.Split(line, separator, cells);
                Particle particle = Parse(line, cells, numbers, index - 1, file);
                firstAmbiguous = firstAmbiguous == 0 && numbers.IsAmbiguous ? file.Line : firstAmbiguous;
                notDone += header.StatusCell >= 0 && line[cells[header.StatusCell]] is not ("done" or "1") ? 1 : 0;
                yield return (particle, file.Line);
            }
        }

        unfinished = Math.Max(unfinished, notDone);
        if (first == 0 && numbers.IsAmbiguous)
        {
            throw new InputException(
                $"{path}:{firstAmbiguous}",
                "the comma in a number like 1,234 may mark decimals or thousands. Use a decimal point, and no mark for thousands."
            );
        }
    }

    private Particle Parse(ReadOnlySpan<char> line, List<Range> cells, NumberReader numbers, long index, TextFile file)
    {
        int used = cells.Count;
        while (used > header.Width && line[cells[used - 1]].IsEmpty)
        {
            used--;
        }

        if (used != header.Width)
        {
            throw Refusal(
                file,
                Math.Min(used, header.Width),
                $"the row has {used} cells and the header {header.Width}. "
                    + (
                        used < header.Width
                            ? "Complete the row or remove it: the file may have been cut short."
                            : "Name every column. With decimal commas, separate the cells by semicolons or tabs."
                    )
            );
        }

        Span<double> values = [index, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0];
        for (int i = 0; i < values.Length; i++)
        {
            if (columns[i] is { } column)
            {
                string? fault = numbers.TryRead(line[cells[column.Cell]], out double value)
                    ?? Implausible((Column)i, column, value);
                values[i] = fault is null ? value * column.Factor : throw Refusal(file, column.Cell, fault);
            }
        }

        var particle = new Particle
        {
            Id = columns[(int)Column.Id] is { } id
                ? Id(line[cells[id.Cell]], values[(int)Column.Id], file, id.Cell)
                : (ulong)index,
            Time = Time.Seconds(values[(int)Column.T]),
            Position = Particle.Meters(new(values[(int)Column.X], values[(int)Column.Y], values[(int)Column.Z])),
            U = new(values[(int)Column.Ux], values[(int)Column.Uy], values[(int)Column.Uz]),
            Weight = values[(int)Column.Weight],
            Spin = new(values[(int)Column.Sx], values[(int)Column.Sy], values[(int)Column.Sz]),
        };
        return particle.Fault is { } unfit
            ? throw new InputException(file.Place, $"{unfit}. Check the row and the header's units.")
            : particle;
    }

    private static string? Implausible(Column kind, ColumnPlace column, double value) =>
        kind == Column.Weight && value < 0 ? "a weight counts particles, and cannot be negative. Give its size."
        : column.IsBareMomentum && Math.Abs(value) > HighestSIMomentum
            ? FormattableString.Invariant(
                $"{value} cannot be in kg m/s, which a bare name means. Give the unit, as in \"{column.Name} [MeV/c]\", or use ux, uy, uz for p/(mc)."
            )
        : null;

    /// <summary>An id may have more digits than a double holds, or be written by NumPy as 1.0e+00.</summary>
    private ulong Id(ReadOnlySpan<char> cell, double value, TextFile file, int index) =>
        ulong.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out ulong id) ? id
        : value is >= 0 and < 9e15 && double.IsInteger(value) ? (ulong)value
        : throw Refusal(
            file,
            index,
            $"{Spelling.Quote(cell)} is not an id. Give a whole number of zero or more in plain digits, or remove the column."
        );

    private InputException Refusal(TextFile file, int cell, string reason) => new($"{file.Place}: {header.NameOf(cell)}", reason);
}
