using System.Text.Json.Nodes;
using Worldline.IO;

namespace Worldline.Cli;

/// <summary>
/// <c>--scan</c>: one run for each value of a key, in numbered folders, and a table and a plot of their summaries.
/// </summary>
internal sealed class Scan
{
    private const int MostValues = 1000;

    private readonly string folder;
    private readonly string key;
    private readonly List<string> values;

    public Scan(string option, string folder)
    {
        this.folder = folder;
        (key, values) = option.Split('=', 2) is [string name, string list] ? (name.Trim(), Overrides.Split(list)) : ("", []);
        if (key.Length == 0 || values.Count > MostValues || values.Contains(""))
        {
            throw new UsageException($"--scan {option}: give a key and up to {MostValues} values, such as laser.a0=10,30,100.");
        }
    }

    private string TablePath => Path.Combine(folder, "scan.csv");

    private string PlotPath => Path.Combine(folder, "scan.png");

    public Exit Run(Runner runner, Func<string, Deck> load)
    {
        if (runner.May == default && File.Exists(TablePath))
        {
            throw new InputException(folder, "already holds a scan. Add --overwrite to replace it, or choose another --out.");
        }

        int earlierValues = runner.May.Overwrite && File.Exists(TablePath) ? File.ReadAllLines(TablePath).Length - 1 : 0;
        string[] touched = [.. Enumerable.Range(0, Math.Clamp(earlierValues, values.Count, MostValues)).Select(FolderOf)];

        // Every value is checked before the first is run, and against every folder that the scan will change.
        Deck[] decks = [.. values.Select(value => Load(load, value))];
        foreach (Deck deck in decks.DistinctBy(deck => (deck.Problem.Beam.Particles as BeamFile)?.Path))
        {
            Array.ForEach(touched, path => Runner.RequireBeamElsewhere(deck, path));
        }

        Job[] jobs = [.. decks.Select((deck, i) => runner.Prepare(deck, FolderOf(i)))];
        for (int i = 0; i < decks.Length; i++)
        {
            Console.WriteLine($"{key} = {values[i]} ({i + 1} of {values.Count})");
            runner.Run(decks[i], FolderOf(i), jobs[i]);

            // Once a value has new results, the old table describes nothing.
            if (runner.May.Overwrite && new RunFolder(FolderOf(i)).HasResultsOf(jobs[i]))
            {
                File.Delete(TablePath);
                File.Delete(PlotPath);
            }
        }

        RunFolder[] runs = [.. values.Select((_, i) => new RunFolder(FolderOf(i)))];
        if (!runs.Zip(jobs).All(run => run.First.HasResultsOf(run.Second)))
        {
            return Exit.Done;
        }

        Write([.. runs.Select(run => run.Summary!)], decks);
        foreach (string path in touched.Skip(values.Count).Where(Directory.Exists))
        {
            new RunFolder(path).Remove();
        }

        Console.WriteLine($"The scan is in {TablePath}");
        return runs.Max(Runner.StoredExit);
    }

    private static string Cell(string text) => text.AsSpan().ContainsAny(',', '"') ? $"\"{text.Replace("\"", "\"\"")}\"" : text;

    /// <summary>A value reaches the deck as an override, but the user gave it to --scan.</summary>
    private Deck Load(Func<string, Deck> load, string value)
    {
        try
        {
            return load($"{key}={value}");
        }
        catch (InputException error) when (error.Place == Overrides.PlaceOf($"{key}={value}"))
        {
            throw new UsageException($"--scan{error.Message["--set".Length..]}");
        }
    }

    private string FolderOf(int index) => Path.Combine(folder, $"{index + 1}");

    private void Write(JsonObject[] summaries, Deck[] decks)
    {
        string[] labels = [.. values.Select(value => value.Trim('"', '\''))];
        (string Name, double? Value)[][] rows = [.. summaries.Select(summary => SummaryFile.Numbers(summary).ToArray())];
        if (decks.Any(deck => deck.Plots))
        {
            byte[] png = ScanPlot.Draw(key, labels, name =>
                [.. rows.Select(row => row.First(cell => cell.Name == name).Value ?? 0)]
            );
            Disk.Replace(PlotPath, stream => stream.Write(png));
        }

        IEnumerable<string> lines = rows.Zip(labels, (row, label) =>
            string.Join(',', row.Select(cell => $"{cell.Value}").Prepend(Cell(label)))
        );
        Disk.Replace(
            TablePath,
            string.Join('\n', [string.Join(',', rows[0].Select(cell => cell.Name).Prepend(Cell(key))), .. lines, ""])
        );
    }
}
