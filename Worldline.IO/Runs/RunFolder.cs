using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Worldline.IO;

/// <summary>What a run may do with what it finds in its folder.</summary>
/// <param name="Overwrite">Replace results, and discard unfinished work that is not resumed.</param>
/// <param name="Resume">Go on with the same job's unfinished work, and accept its finished results.</param>
internal readonly record struct Permissions(bool Overwrite, bool Resume);

/// <summary>
/// A folder of results. Unfinished work lives in its hidden subfolder, where each part has a lock of its own, and one more lock
/// lets only one process at a time decide about the whole.
/// </summary>
internal sealed partial class RunFolder(string folder)
{
    private const string LockEnding = ".lock";

    private readonly string work = Path.Combine(folder, ".worldline");

    /// <summary>The finished run's summary, or null.</summary>
    public JsonObject? Summary => Job.ReadJson(Path.Combine(folder, SummaryFile.Name));

    /// <summary>The job that the unfinished work is for, or null.</summary>
    public Job? Unfinished => Job.ReadJson(JobPath) is { } json ? Job.FromJson(json) : null;

    /// <summary>Whether the folder holds a summary that Worldline wrote.</summary>
    public bool IsFinished => Job.FromJson(Summary?["job"]) != Job.Unknown;

    /// <summary>The files that the finished run wrote and that are no longer there.</summary>
    public IEnumerable<string> Removed => SummaryFile.FilesOf(Summary).Where(name => !File.Exists(Path.Combine(folder, name)));

    /// <summary>The deck of the unfinished work.</summary>
    public string DeckPath => Path.Combine(work, "deck.toml");

    private IEnumerable<string> Results =>
        Directory.Exists(folder) ? Directory.GetFiles(folder).Where(path => ResultName().IsMatch(Path.GetFileName(path))) : [];

    private string FolderLock => Path.Combine(work, "folder" + LockEnding);

    private string JobPath => Path.Combine(work, "job.json");

    /// <summary>Deletes the work folder's files, but for the locks and one more.</summary>
    public static void Clear(string work, string except = "")
    {
        // The job goes first, so that nothing that is left can be taken for its work.
        File.Delete(Path.Combine(work, "job.json"));
        foreach (
            string path in Directory
                .GetFiles(work)
                .Where(path => path != except && !path.EndsWith(LockEnding, StringComparison.Ordinal))
        )
        {
            File.Delete(path);
        }
    }

    public bool HasResultsOf(Job job) =>
        Unfinished is null && Summary is { } summary && job.Difference(Job.FromJson(summary["job"])) is null;

    /// <summary>Whether a file is among those that new results would replace, by whatever links it is reached.</summary>
    public bool WouldReplace(string path) => Results.Any(file => Disk.RealPath(file) == Disk.RealPath(path));

    public int[] MissingParts(Job job) =>
        [.. Enumerable.Range(1, job.Parts).Where(number => !File.Exists(new PartFiles(work, number).Done))];

    /// <summary>Refuses a folder whose results or unfinished work the permissions do not let this job take over.</summary>
    public void RequireFreeFor(Job job, Shard shard, Permissions may, CancellationToken cancellation)
    {
        for (string? above = Path.GetFullPath(folder); above is not null; above = Path.GetDirectoryName(above))
        {
            if (File.Exists(above))
            {
                throw new InputException(folder, $"cannot be a folder, since {above} is a file. Choose another --out.");
            }
        }

        if (Directory.Exists(work))
        {
            Exclusively(() => CheckFree(job, shard, may), cancellation);
        }
        else
        {
            CheckFree(job, shard, may);
        }
    }

    /// <summary>Takes a part of a job. Null if the job is to be resumed and is finished already.</summary>
    public Part? Open(Deck deck, Job job, Shard shard, Permissions may, CancellationToken cancellation) =>
        Exclusively(
            () =>
            {
                var files = new PartFiles(work, shard.Number);
                CheckFree(job, shard, may);
                if (may.Resume && HasResultsOf(job))
                {
                    return null;
                }

                if (job.Parts > 1 && !IsLocked(FolderLock))
                {
                    throw new InputException(
                        folder,
                        "is on a file system without locks, which parts need. On Lustre, mount it with flock."
                    );
                }

                if (Unfinished != job)
                {
                    Clear(work);
                    Disk.Replace(DeckPath, deck.ToResolvedToml());
                    SummaryFile.Write(JobPath, job.ToJson());
                }
                else if (!may.Resume)
                {
                    // The other parts are this job's too, and may be running.
                    File.Delete(files.Done);
                    File.Delete(files.Checkpoint);
                }

                FileStream ownership = Disk.TryLock(files.Lock) ?? throw new IOException($"{files.Lock} could not be locked.");
                try
                {
                    return new Part(deck, files, ownership);
                }
                catch
                {
                    ownership.Dispose();
                    throw;
                }
            },
            cancellation
        );

    /// <summary>Makes the results, if all parts are done and no other process has. Null otherwise.</summary>
    public Summary? TryMerge(Deck deck, Job job, Plotter plotter, CancellationToken cancellation) =>
        Exclusively(
            () =>
                Unfinished == job && MissingParts(job).Length == 0
                    ? new Merger(deck, job, folder, work).Merge(plotter, cancellation)
                    : null,
            cancellation
        );

    /// <summary>Completes a publication that was cut off, if there is one.</summary>
    public void Settle(CancellationToken cancellation)
    {
        if (Directory.Exists(work))
        {
            Exclusively(() => { }, cancellation);
        }
    }

    /// <summary>Removes a finished run's own files, and the folder if that empties it.</summary>
    public void Remove()
    {
        foreach (string name in IsFinished ? SummaryFile.FilesOf(Summary).Prepend(SummaryFile.Name).ToArray() : [])
        {
            File.Delete(Path.Combine(folder, name));
        }

        Disk.DeleteIfEmpty(folder);
    }

    [GeneratedRegex(
        @"^(summary\.json|resolved\.toml|final\.(csv|h5)|trajectories\.csv"
            + @"|(energy|angles|tracks)\.png|(histogram|spectrum)-\d+\.(csv|png))$"
    )]
    private static partial Regex ResultName();

    private static bool IsLocked(string path)
    {
        using FileStream? probe = Disk.TryLock(path);
        return probe is null;
    }

    private void CheckFree(Job job, Shard shard, Permissions may)
    {
        string own = new PartFiles(work, shard.Number).Lock;
        if (
            Directory.Exists(work)
            && Directory.GetFiles(work, $"part-*{LockEnding}").Any(path => (path == own || Unfinished != job) && IsLocked(path))
        )
        {
            throw new InputException(folder, "another run is writing here. Wait for it, or choose another --out.");
        }

        if (may.Overwrite && !(may.Resume && Unfinished is { } split && job.Difference(split) is null))
        {
            // Results of a later format are refused now, not after the work is done.
            _ = Summary;
        }
        else if (Unfinished is { } stored)
        {
            string? difference = job.Difference(stored)
                ?? (stored.Parts == job.Parts ? null : $"it was split into {stored.Parts} parts, not {job.Parts}");
            if (difference is not null)
            {
                throw new InputException(
                    folder,
                    $"holds an unfinished run, but {difference}. Go on as it began, or start again with --overwrite alone."
                );
            }

            if (!may.Resume && (job.Parts == 1 || File.Exists(new PartFiles(work, shard.Number).Checkpoint)))
            {
                throw new InputException(
                    folder,
                    "holds an unfinished run. Add --resume to go on with it, or --overwrite to start again."
                );
            }
        }
        else if (may.Resume && Summary is { } summary)
        {
            if (job.Difference(Job.FromJson(summary["job"])) is { } difference)
            {
                throw new InputException(
                    folder,
                    $"holds a finished run, but {difference}. Add --overwrite to replace it, or choose another --out."
                );
            }
        }
        else if (Results.Order(StringComparer.Ordinal).FirstOrDefault() is { } result)
        {
            throw new InputException(
                folder,
                $"already holds results ({Path.GetFileName(result)}). Add --overwrite to replace them, or choose another --out."
            );
        }
    }

    private void Exclusively(Action action, CancellationToken cancellation) =>
        Exclusively<object?>(
            () =>
            {
                action();
                return null;
            },
            cancellation
        );

    private T Exclusively<T>(Func<T> action, CancellationToken cancellation)
    {
        Directory.CreateDirectory(folder);
        FileStream? control;
        while ((control = Disk.TryLock(FolderLock)) is null)
        {
            cancellation.WaitHandle.WaitOne(20);
            cancellation.ThrowIfCancellationRequested();
        }

        try
        {
            new Publication(folder, work).CarryOut();
            return action();
        }
        finally
        {
            // A killed process leaves its lock's file behind, which probing removes.
            Array.ForEach(Unfinished is null ? Directory.GetFiles(work, $"part-*{LockEnding}") : [], path => IsLocked(path));
            control.Dispose();
            Disk.DeleteIfEmpty(work);
        }
    }
}
