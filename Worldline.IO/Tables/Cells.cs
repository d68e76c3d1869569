using System.Runtime.CompilerServices;

namespace Worldline.IO;

/// <summary>Splits a table's line into cells.</summary>
internal static class Cells
{
    /// <summary>A space stands for any run of blanks.</summary>
    public const string Separators = ",;\t| ";

    /// <summary>Whether a line has no data: it is a comment, or has nothing but separators and empty quotes.</summary>
    public static bool IsBlank(ReadOnlySpan<char> line) =>
        line.Trim(",;\t| \"\u00A0\u001A").IsEmpty
        || (line.TrimStart() is ['#' or '%', ..] && !IsSpreadsheetError(line.TrimStart()));

    /// <summary>Cells are trimmed, and lose their quotes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Split(ReadOnlySpan<char> line, char separator, List<Range> cells, bool isHeader = false)
    {
        cells.Clear();
        if (isHeader || separator == ' ' || line.Contains('"'))
        {
            SplitByLetter(line, separator, cells, isHeader);
            return;
        }

        for (int start = 0, end; start <= line.Length; start = end + 1)
        {
            end = line[start..].IndexOf(separator) is >= 0 and int length ? start + length : line.Length;
            cells.Add(Trimmed(line, start, end));
        }
    }

    /// <summary>Separators within quotes, and in a header within brackets, do not count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SplitByLetter(ReadOnlySpan<char> line, char separator, List<Range> cells, bool isHeader)
    {
        bool quoted = false;
        (int start, int depth) = (0, 0);
        for (int i = 0; i <= line.Length; i++)
        {
            char letter = i < line.Length ? line[i] : separator;
            if (letter is (>= '-' and <= '9') or 'e')
            {
                continue;
            }

            quoted ^= letter == '"';
            depth +=
                !isHeader ? 0
                : letter is '[' or '(' ? 1
                : letter is ']' or ')' ? -1
                : 0;
            bool separates = separator == ' ' ? char.IsWhiteSpace(letter) : letter == separator;
            bool unitFollows = isHeader && separator == ' ' && line[Math.Min(i, line.Length)..].TrimStart() is ['[' or '(', ..];
            if (i == line.Length || (separates && !quoted && depth <= 0 && !unitFollows))
            {
                if (separator != ' ' || i > start)
                {
                    cells.Add(Trimmed(line, start, i));
                }

                start = i + 1;
            }
        }
    }

    /// <summary>A row whose first cell is #N/A or #DIV/0! is damaged data, not a comment.</summary>
    private static bool IsSpreadsheetError(ReadOnlySpan<char> line)
    {
        ReadOnlySpan<char> cell = line.IndexOfAny(Separators) is > 0 and int end ? line[..end] : line;
        return cell is "#N/A" or "#NV" or ['#', >= 'A' and <= 'Z', .., '!' or '?'];
    }

    private static Range Trimmed(ReadOnlySpan<char> line, int start, int end)
    {
        while (start < end && (char.IsWhiteSpace(line[start]) || line[start] == '"'))
        {
            start++;
        }

        while (start < end && (char.IsWhiteSpace(line[end - 1]) || line[end - 1] == '"'))
        {
            end--;
        }

        return start..end;
    }
}
