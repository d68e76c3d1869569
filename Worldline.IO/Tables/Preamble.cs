using System.Buffers;
using System.Globalization;

namespace Worldline.IO;

/// <summary>What stands above a table's first row: titles and comments, and among them the header.</summary>
internal sealed class Preamble
{
    private const int MostLines = 1000;
    private const int MostHeaders = 8;

    private static readonly SearchValues<char> AxisLetters = SearchValues.Create("xyzXYZ");
    private static readonly char[] WordBreaks = [.. Cells.Separators, .. Cells.CommentMarks, .. "[]()\":"];

    // The last few lines that name the momentum, and the best of those that do not.
    private readonly Queue<Header> complete = [];
    private Header? incomplete;

    private string? firstLine;
    private string firstRow = "";
    private string? rowOfUnits;
    private string? remarkOnUnits;

    public Preamble(string path)
    {
        using var file = new TextFile(path);
        while (firstRow.Length == 0 && file.Line < MostLines && file.TryRead(out ReadOnlySpan<char> line))
        {
            Consider(line.ToString(), file);
        }

        Header = Choose() ?? throw new InputException($"{path}:1", WhatItIs());
        Separator = SeparatorFor(Header) ?? Header.Separator;
        if (rowOfUnits is not null && Header.LeavesOutUnits)
        {
            throw new InputException(
                rowOfUnits,
                "looks like a row of units, which is not read. Put each in the header, as in x [um]."
            );
        }
    }

    public Header Header { get; }

    public char Separator { get; }

    public IEnumerable<string> Warnings =>
        remarkOnUnits is not null && Header.LeavesOutUnits
            ? [$"{remarkOnUnits}: speaks of units, but a bare name means SI. Put any other unit in the header, as in x [um]."]
            : [];

    private static bool IsNumber(string word) => double.TryParse(word, CultureInfo.InvariantCulture, out _);

    /// <summary>Whether a word is a unit of a column, other than the one that its bare name means.</summary>
    private static bool IsScaledUnit(string word) =>
        word is "micron" or "microns"
        || (Dimension.Length.Find(word) ?? Dimension.Time.Find(word))?.Power is -2 or -3 or -6 or -9 or -12 or -15
        || word.EndsWith("eV/c", StringComparison.Ordinal);

    private static bool IsUnit(string word) =>
        IsScaledUnit(word) || word.ToLowerInvariant() is "m" or "s" or "mc" or "1" or "-" or "none" or "unit" or "units";

    private static bool IsRowOfUnits(string[] words) =>
        words is not ["1", _] && words.Any(IsScaledUnit) && 2 * words.Count(IsUnit) > words.Length;

    private void Consider(string line, TextFile file)
    {
        firstLine ??= string.IsNullOrWhiteSpace(line) ? null : line;
        string[] words = line.Split(WordBreaks, StringSplitOptions.RemoveEmptyEntries);
        Header? header = line.AsSpan().ContainsAny(AxisLetters) ? new Header(line, file) : null;
        if (header is { HasMomentum: true })
        {
            complete.Enqueue(header);
            if (complete.Count > MostHeaders)
            {
                complete.Dequeue();
            }
        }
        else if (complete.Count > 0 && !Cells.IsBlank(line) && words.Any(word => char.IsAsciiDigit(word[^1])))
        {
            firstRow = line;
            return;
        }
        else if (header?.KnownColumns > (incomplete?.KnownColumns ?? 0))
        {
            incomplete = header;
        }

        if (IsRowOfUnits(words) && header is not { KnownColumns: > 0 })
        {
            rowOfUnits ??= file.Place;
        }
        else if (words.Zip(words.Skip(1)).Any(pair => pair.First == "in" && IsScaledUnit(pair.Second.TrimEnd('.'))))
        {
            remarkOnUnits ??= file.Place;
        }
    }

    /// <summary>
    /// A header that has the first row's width comes before one that does not, and a plain one before a comment.
    /// </summary>
    private Header? Choose()
    {
        (bool Fits, bool Plain) Rank(Header header) => (SeparatorFor(header) is not null, !header.IsComment);
        if (complete.Reverse().MaxBy(header => (Rank(header), header.KnownColumns)) is not { } best)
        {
            return incomplete;
        }

        return Rank(best).Fits && complete.FirstOrDefault(other => Rank(other) == Rank(best) && !other.Means(best)) is { } rival
            ? throw rival.Contradicts(best)
            : best;
    }

    /// <summary>
    /// NumPy writes a header as it is given, whatever the delimiter of the rows. Null if the first row fits none.
    /// </summary>
    private char? SeparatorFor(Header header)
    {
        List<Range> cells = [];
        bool keepsToHeader = header.Separator is not (' ' or ',') && firstRow.Contains(header.Separator);
        foreach (char separator in header.Separator + (keepsToHeader ? "" : Cells.Separators))
        {
            Cells.SplitRow(firstRow, separator, header.Width, cells);
            if (cells.Count == header.Width && !(separator == ' ' && firstRow[cells[0]] is [.., ',' or ';']))
            {
                return separator;
            }
        }

        return null;
    }

    private string WhatItIs()
    {
        if (firstLine is null)
        {
            return "is empty. Write the beam to it again.";
        }

        if (firstLine is ['P', 'K', ..] || firstLine.Any(letter => char.IsControl(letter) && letter != '\t'))
        {
            return "is neither a text table nor HDF5. If it is a workbook, an archive or a NumPy file, save it as CSV.";
        }

        // ASTRA has eight real numbers, and then the kind of particle and its status.
        string[] words = firstLine.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return words.Length == 10 && words.All(IsNumber) && words[0].Contains('.') && !string.Concat(words[8..]).Contains('.')
            ? "looks like an ASTRA distribution, whose z, pz and t are relative to its first row. Convert it to openPMD, "
                + "for instance with the Python package openPMD-beamphysics, and give that file."
            : "has no header line with the momentum's columns. Add one above the numbers, such as id,t,x,y,z,ux,uy,uz,weight.";
    }
}
