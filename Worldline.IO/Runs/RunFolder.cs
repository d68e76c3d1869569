using System.Text.Json.Nodes;

namespace Worldline.IO;

/// <summary>A folder of results. Unfinished work lives in its hidden subfolder.</summary>
internal sealed class RunFolder
{
    private readonly string folder;
    private readonly string work;
    private readonly FolderLock locks;

    public RunFolder(string folder)
    {
        this.folder = folder;
        work = Path.Combine(folder, ".worldline");
        locks = new FolderLock(work);
    }

    /// <summary>The finished run's summary, or null.</summary>
    public JsonObject? Summary => Job.ReadJson(Path.Combine(folder, ResultNames.Summary));

    /// <summary>The job that the unfinished work is for, or null.</summary>
    public Job? Unfinished => Job.ReadJson(JobPath) is { } json ? Job.FromJson(json) : null;

    /// <summary>Whether the folder holds a summary that Worldline wrote.</summary>
    public bool IsFinished => Job.FromJson(Summary?["job"]) != Job.Unknown;

    /// <summary>The files that the finished run wrote and that are no longer there.</summary>
    public IEnumerable<string> Removed => SummaryFile.FilesOf(Summary).Where(name => !File.Exists(Path.Combine(folder, name)));

    /// <summary>The deck of the unfinished work.</summary>
    public string DeckPath => Path.Combine(work, "deck.toml");

    public IEnumerable<string> Results =>
        Directory.Exists(folder) ? Directory.GetFiles(folder).Where(path => ResultNames.Has(Path.GetFileName(path))) : [];

    private string JobPath => Path.Combine(work, "job.json");

    /// <summary>Deletes the work folder's files, but for the locks and one more.</summary>
    public static void Clear(string work, string except = "")
    {
        // The job goes first, so that nothing that is left can be taken for its work.
        File.Delete(Path.Combine(work, "job.json"));
        foreach (
            string path in Directory
                .GetFiles(work)
                .Where(path => path != except && !path.EndsWith(FolderLock.Ending, StringComparison.Ordinal))
        )
        {
            File.Delete(path);
        }
    }

    public bool HasResultsOf(Job job) =>
        Unfinished is null && Summary is { } summary && job.Difference(Job.FromJson(summary["job"])) is null;

    /// <summary>Whether a file is among those that new results would replace, by whatever links it is reached.</summary>
    public bool WouldReplace(string path) => Results.Any(file => Disk.RealPath(file) == Disk.RealPath(path));

    public bool HasBegun(Shard shard) => File.Exists(new PartFiles(work, shard.Number).Checkpoint);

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

                if (job.Parts > 1 && !locks.Works)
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
        foreach (string name in IsFinished ? SummaryFile.FilesOf(Summary).Prepend(ResultNames.Summary).ToArray() : [])
        {
            File.Delete(Path.Combine(folder, name));
        }

        Disk.DeleteIfEmpty(folder);
    }

    private void CheckFree(Job job, Shard shard, Permissions may)
    {
        string own = new PartFiles(work, shard.Number).Lock;
        string? refusal = locks.AnyPartIsHeld(path => path == own || Unfinished != job)
            ? "another run is writing here. Wait for it, or choose another --out."
            : may.Refusal(this, job, shard);
        if (refusal is not null)
        {
            throw new InputException(folder, refusal);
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
        FileStream control = locks.Take(cancellation);
        try
        {
            new Publication(folder, work).CarryOut();
            return action();
        }
        finally
        {
            if (Unfinished is null)
            {
                locks.RemoveAbandoned();
            }

            control.Dispose();
            Disk.DeleteIfEmpty(work);
        }
    }
}
