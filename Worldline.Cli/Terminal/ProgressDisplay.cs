using System.Diagnostics;

namespace Worldline.Cli;

/// <summary>A bar on a terminal, and a plain line now and then in a log.</summary>
internal sealed class ProgressDisplay : IDisposable
{
    private const int BarLength = 24;

    private readonly bool onTerminal;
    private readonly string label;
    private readonly long before;
    private readonly long total;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private double nextLine = 2;
    private int shown;

    /// <summary>Parts of a job share one terminal, so they have a label and no bar.</summary>
    public ProgressDisplay(string label, long before, long total)
    {
        (this.label, this.before, this.total) = (label, before, total);
        onTerminal = !Console.IsErrorRedirected && label.Length == 0 && Environment.GetEnvironmentVariable("TERM") != "dumb";
        Show(before);
    }

    public void Show(long done)
    {
        double seconds = clock.Elapsed.TotalSeconds;
        double share = total == 0 ? 1 : (double)done / total;
        string left =
            done > before && done < total ? $", {Format.Duration(seconds * (total - done) / (done - before))} left" : "";
        string text = $"{Math.Floor(100 * share),3}%  {done:N0} of {total:N0}{left}";
        if (onTerminal)
        {
            int filled = (int)(BarLength * share);
            string line = $"{new string('█', filled)}{new string('░', BarLength - filled)} {text}";
            Messages.Write($"\r{line.PadRight(shown)}");
            shown = line.Length;
        }
        else if (seconds >= nextLine || (done == total && done > before))
        {
            Messages.Note(label + text);
            nextLine = seconds + Math.Clamp(seconds / 4, 2, 60);
        }
    }

    public void Dispose()
    {
        if (onTerminal)
        {
            Messages.Note("");
        }
    }
}
