using System.Globalization;

namespace Worldline.IO;

/// <summary>Reads particles from a text table, as people, spreadsheets and scripts save it.</summary>
internal sealed class TableReader : IParticleFormat
{
    /// <summary>In kg m/s this is 2 PeV/c, and in any other unit it is a particle at rest.</summary>
    private const double HighestSIMomentum = 1e-12;

    private readonly string path;
    private readonly Preamble preamble;
    private readonly Header header;
    private readonly ColumnPlace?[] columns;
    private Doubts doubts = new();

    public TableReader(string path, Species species)
    {
        this.path = path;
        preamble = new Preamble(path);
        header = preamble.Header;
        columns = header.Resolve(species);
        Species = header.NeedsSpecies ? species : null;
    }

    public Species? Species { get; }

    public IEnumerable<string> Warnings => [.. preamble.Warnings, .. header.Warnings(), .. doubts.Warnings(path)];

    public IEnumerable<Particle> Read(long first) => Rows(first).Select(row => row.Particle);

    public IEnumerable<string> PlacesOf(ulong id) =>
        Rows(0)
            .Where(row => row.Particle.Id == id)
            .Select(row => $"{path}:{row.Line}: {header.NameOf(columns[(int)Column.Id]!.Cell)}");

    private IEnumerable<(Particle Particle, long Line)> Rows(long first)
    {
        using var file = new TextFile(path);
        var numbers = new NumberReader(preamble.Separator);
        var found = new Doubts();
        List<Range> cells = [];
        long index = 0;
        long firstAmbiguous = 0;
        while (file.TryRead(out ReadOnlySpan<char> line))
        {
            if (file.Line <= header.Line)
            {
                continue;
            }

            if (Cells.IsComment(line))
            {
                CheckComment(line, file, index > 0, found);
            }
            else if (!Cells.IsBlank(line) && index++ >= first)
            {
                Cells.SplitRow(line, preamble.Separator, header.Width, cells);
                Particle particle = Parse(line, cells, numbers, index - 1, file);
                firstAmbiguous = firstAmbiguous == 0 && numbers.IsAmbiguous ? file.Line : firstAmbiguous;
                found.CheckStatus(header.StatusCell < 0 ? "done" : line[cells[header.StatusCell]]);
                found.CheckGamma(header.GammaCell < 0 ? "" : line[cells[header.GammaCell]], particle, file.Line);
                yield return (particle, file.Line);
            }
        }

        if (first == 0 && numbers.IsAmbiguous)
        {
            throw new InputException(
                $"{path}:{firstAmbiguous}",
                "the comma in a number like 1,234 may mark decimals or thousands. Use a decimal point, and no mark for thousands."
            );
        }

        found.MarkIsInDoubt = numbers.MarkIsInDoubt && preamble.Separator == ';';
        doubts = first == 0 ? found : doubts;
    }

    /// <summary>A comment may be a row, or the header of a second table that NumPy has appended.</summary>
    private void CheckComment(ReadOnlySpan<char> line, TextFile file, bool amongRows, Doubts found)
    {
        List<Range> cells = [];
        string text = Cells.Uncommented(line).ToString();
        Cells.SplitRow(text, preamble.Separator, header.Width, cells);
        var numbers = new NumberReader(preamble.Separator);
        bool HasNumber(ColumnPlace? column) => column is null || numbers.TryRead(text[cells[column.Cell]], out _) is null;
        if (cells.Count == header.Width && columns.All(HasNumber))
        {
            found.AddCommentedRow(file.Line);
        }
        else if (amongRows && header.IsComment && new Header(line, file) is { HasMomentum: true } later)
        {
            if (later.Width == header.Width && !later.Means(header))
            {
                throw later.Contradicts(header);
            }
        }
    }

    private Particle Parse(ReadOnlySpan<char> line, List<Range> cells, NumberReader numbers, long index, TextFile file)
    {
        if (cells.Count != header.Width)
        {
            string cure =
                cells.Count > header.Width ? "Name every column. With decimal commas, separate the cells by semicolons or tabs."
                : line.Count('"') % 2 == 1 ? "A quote is left open: keep each row on one line."
                : "Complete the row or remove it: the file may have been cut short.";
            throw Refusal(
                file,
                Math.Min(cells.Count, header.Width),
                $"the row has {cells.Count} cells and the header {header.Width}. {cure}"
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
        : column.IsSIMomentum && Math.Abs(value) > HighestSIMomentum
            ? FormattableString.Invariant($"{value} cannot be in kg m/s, which is also what a bare name means. ")
                + "Give the unit, as in px [MeV/c], or use ux, uy, uz for p/(mc)."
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
