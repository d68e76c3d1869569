using System.Globalization;

namespace Worldline.IO;

/// <summary>What is odd about a table's rows, but may well be meant.</summary>
internal sealed class Doubts
{
    private const int RowsWithGammaChecked = 1000;

    private long unfinished;
    private long commentedRows;
    private long firstCommentedLine;
    private long gammasChecked;
    private (long Line, double Stated, double Found)? otherGamma;

    /// <summary>Whether the table may have marks for thousands, which were read as decimal marks.</summary>
    public bool MarkIsInDoubt { get; set; }

    public void AddCommentedRow(long line) => firstCommentedLine = commentedRows++ == 0 ? line : firstCommentedLine;

    public void CheckStatus(ReadOnlySpan<char> cell) => unfinished += cell is "done" or "1" ? 0 : 1;

    /// <summary>The column gamma is not used, but it shows a momentum in the wrong unit or of another species.</summary>
    public void CheckGamma(ReadOnlySpan<char> cell, in Particle particle, long line)
    {
        if (
            gammasChecked++ < RowsWithGammaChecked
            && double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double stated)
            && Math.Abs(stated / particle.Gamma - 1) > 0.1
        )
        {
            otherGamma ??= (line, stated, particle.Gamma);
        }
    }

    public IEnumerable<string> Warnings(string path)
    {
        if (unfinished > 0)
        {
            yield return $"{path}: {unfinished} rows have a status other than done. They are tracked too: "
                + "remove any that should not be.";
        }

        if (commentedRows > 0)
        {
            yield return $"{path}:{firstCommentedLine}: "
                + $"{commentedRows} rows, from this one on, begin as comments do and are left out.";
        }

        if (otherGamma is var (line, stated, found))
        {
            yield return FormattableString.Invariant(
                $"{path}:{line}: gamma is {stated:G4}, but the momentum, which is what counts, gives {found:G4}."
            ) + " Check its unit and the species.";
        }

        if (MarkIsInDoubt)
        {
            yield return $"{path}: every point or comma in a number has three digits after it. "
                + "They are read as decimals, not as thousands.";
        }
    }
}
