using System.Globalization;
using csFastFloat;

namespace Worldline.IO;

/// <summary>Reads one table's numbers, and sees that they keep to one decimal mark.</summary>
internal sealed class NumberReader(char separator)
{
    private const NumberStyles Style =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
    private const int LongestPlain = 27;
    private const int Longest = 400;

    private bool sawPoint;
    private bool sawComma;

    // Spreadsheets use semicolons where the comma is the decimal mark.
    private bool commaIsCertain = separator == ';';

    /// <summary>Whether every comma so far could as well separate thousands, as in 1,234.</summary>
    public bool IsAmbiguous => sawComma && !commaIsCertain;

    /// <summary>Returns null, or what is wrong with the cell.</summary>
    public string? TryRead(ReadOnlySpan<char> cell, out double value)
    {
        if (!TryReadPlain(cell, out value) && !TryReadUnusual(cell, out value))
        {
            return cell.IsEmpty
                ? "the cell is empty. Fill it in, or remove the row."
                : $"{Spelling.Quote(cell)} is not a number. Write it like -1.5e-6, with any unit in the header, or remove the row.";
        }

        sawPoint = sawPoint || cell.Contains('.');
        return !double.IsFinite(value) ? $"{Spelling.Quote(cell)} is not a finite number. Correct it, or remove the row."
            : sawPoint && sawComma
                ? $"with {Spelling.Quote(cell)}, the table has both points and commas in its numbers. Use one decimal mark, and none for thousands."
            : null;
    }

    /// <summary>Several times faster than .NET's parser, which decides about whatever this leaves.</summary>
    private static bool TryReadPlain(ReadOnlySpan<char> cell, out double value)
    {
        value = 0;
        return cell is [.., >= '0' and <= '9'] and { Length: <= LongestPlain }
            && FastDoubleParser.TryParseDouble(cell, out int used, out value)
            && used == cell.Length;
    }

    /// <summary>Decimal commas, Fortran's D exponent and the typographic minus.</summary>
    private bool TryReadUnusual(ReadOnlySpan<char> cell, out double value)
    {
        value = 0;
        Span<char> plain = stackalloc char[Longest];
        if (!cell.TryCopyTo(plain))
        {
            return false;
        }

        plain = plain[..cell.Length];
        plain.Replace(',', '.');
        plain.Replace('D', 'e');
        plain.Replace('d', 'e');
        plain.Replace('−', '-');
        if (cell.IndexOf(',') is >= 0 and int comma)
        {
            ReadOnlySpan<char> whole = plain[..comma].TrimStart("+-");
            ReadOnlySpan<char> fraction = plain[(comma + 1)..];
            sawComma = true;
            commaIsCertain |=
                whole is not ([not '0', ..] and { Length: <= 3 })
                || fraction.Length != 3
                || fraction.ContainsAnyExceptInRange('0', '9');
        }

        return double.TryParse(plain, Style, CultureInfo.InvariantCulture, out value);
    }
}
