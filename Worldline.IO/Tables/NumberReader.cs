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
    private bool markIsCertain;

    /// <summary>Whether every point or comma so far could as well separate thousands, as in 1,234.</summary>
    public bool MarkIsInDoubt => (sawPoint || sawComma) && !markIsCertain;

    /// <summary>
    /// A comma in doubt is not read, unless the cells are separated by semicolons, as where it is the decimal mark.
    /// </summary>
    public bool IsAmbiguous => sawComma && !markIsCertain && separator != ';';

    /// <summary>Returns null, or what is wrong with the cell.</summary>
    public string? TryRead(ReadOnlySpan<char> cell, out double value)
    {
        if (!TryReadPlain(cell, out value) && !TryReadUnusual(cell, out value))
        {
            return cell.IsEmpty
                ? "the cell is empty. Fill it in, or remove the row."
                : $"{Spelling.Quote(cell)} is not a number. "
                    + "Write it like -1.5e-6, with any unit in the header, or remove the row.";
        }

        if (!(markIsCertain && sawPoint) && cell.IndexOf('.') is >= 0 and int point)
        {
            sawPoint = true;
            markIsCertain |= !CouldMarkThousands(cell, point);
        }

        return !double.IsFinite(value) ? $"{Spelling.Quote(cell)} is not a finite number. Correct it, or remove the row."
            : sawPoint && sawComma
                ? $"with {Spelling.Quote(cell)}, the table has both points and commas in its numbers. "
                    + "Use one decimal mark, and none for thousands."
            : null;
    }

    private static bool CouldMarkThousands(ReadOnlySpan<char> cell, int mark) =>
        cell[..mark].TrimStart("+-−") is [not '0', ..] and { Length: <= 3 }
        && cell.Length == mark + 4
        && !cell[^3..].ContainsAnyExceptInRange('0', '9');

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
            sawComma = true;
            markIsCertain |= !CouldMarkThousands(plain, comma);
        }

        // Fortran drops the letter before an exponent of three digits: 0.1234-100.
        if (plain is [.., >= '0' and <= '9', '+' or '-', _, _, _] && plain.Contains('.'))
        {
            return double.TryParse($"{plain[..^4]}e{plain[^4..]}", Style, CultureInfo.InvariantCulture, out value);
        }

        return double.TryParse(plain, Style, CultureInfo.InvariantCulture, out value);
    }
}
