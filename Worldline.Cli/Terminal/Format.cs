namespace Worldline.Cli;

/// <summary>Numbers for people.</summary>
internal static class Format
{
    private static readonly string[] Prefixes = ["z", "a", "f", "p", "n", "µ", "m", "", "k", "M", "G", "T", "P", "E"];

    /// <summary>The SI prefix that brings a size to between 1 and 1000, and its factor.</summary>
    public static (string Prefix, double Factor) PrefixFor(double size)
    {
        int step =
            size == 0 || !double.IsFinite(size)
                ? 0
                : (int)Math.Clamp(Math.Floor(Math.Log10(Math.Abs(size) * 1.00001) / 3), -7, 6);
        return (Prefixes[step + 7], Math.Pow(1000, step));
    }

    public static string WithUnit(double value, string unit)
    {
        (string prefix, double factor) = PrefixFor(value);
        return $"{Number(value / factor)} {prefix}{unit}";
    }

    /// <summary>Two values in one unit. What is below the noise is shown as zero.</summary>
    public static string WithUnit(double first, string joint, double second, string unit, double noise = 0)
    {
        (first, second) = (Math.Abs(first) < noise ? 0 : first, Math.Abs(second) < noise ? 0 : second);
        (string prefix, double factor) = PrefixFor(Math.Max(Math.Abs(first), Math.Abs(second)));
        string Rounded(double value) => Number(Math.Round(value / factor, 9));
        return $"{Rounded(first)}{joint}{Rounded(second)} {prefix}{unit}";
    }

    public static string Number(double value, int digits = 4) =>
        value.ToString($"G{digits}", null).Replace("E+0", "e").Replace("E+", "e").Replace("E-0", "e-").Replace("E", "e");

    public static string Duration(double seconds) =>
        seconds switch
        {
            < 10 => $"{seconds:0.0#} s",
            < 120 => $"{seconds:0} s",
            < 7200 => $"{seconds / 60:0} min",
            _ => $"{seconds / 3600:0.0} h",
        };

    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>A word of a command that the user is to type.</summary>
    public static string ForShell(string word) =>
        word.Length > 0 && word.All(letter => char.IsLetterOrDigit(letter) || "-_./=,:+".Contains(letter)) ? word
        : OperatingSystem.IsWindows() ? $"\"{word.Replace("\"", "\\\"")}\""
        : $"'{word.Replace("'", "'\\''")}'";

    /// <summary>Rows of cells in aligned columns.</summary>
    public static string Table(IReadOnlyList<string[]> rows)
    {
        int Width(int column) => rows.Max(row => column < row.Length - 1 ? row[column].Length : 0) + 3;
        return string.Join(
            '\n',
            rows.Select(row => string.Concat(row.Select((cell, column) => cell.PadRight(Width(column)))).TrimEnd())
        );
    }
}
