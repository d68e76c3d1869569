namespace Worldline.IO;

/// <summary>
/// The locks of a work folder. Each part has its own, and one more lets only one process at a time decide about the whole.
/// </summary>
internal sealed class FolderLock(string work)
{
    public const string Ending = ".lock";

    private string Whole => Path.Combine(work, "folder" + Ending);

    /// <summary>Whether the file system honours a lock. Only the holder of the whole can tell.</summary>
    public bool Works => IsHeld(Whole);

    private string[] OfParts => Directory.Exists(work) ? Directory.GetFiles(work, $"part-*{Ending}") : [];

    public bool AnyPartIsHeld(Func<string, bool> among) => OfParts.Where(among).Any(IsHeld);

    /// <summary>Waits for the lock on the whole.</summary>
    public FileStream Take(CancellationToken cancellation)
    {
        FileStream? held;
        while ((held = Disk.TryLock(Whole)) is null)
        {
            cancellation.WaitHandle.WaitOne(20);
            cancellation.ThrowIfCancellationRequested();
        }

        return held;
    }

    /// <summary>A killed process leaves its lock's file behind, which goes when it is next taken and released.</summary>
    public void RemoveAbandoned() => Array.ForEach(OfParts, path => Disk.TryLock(path)?.Dispose());

    private static bool IsHeld(string path)
    {
        using FileStream? probe = Disk.TryLock(path);
        return probe is null;
    }
}
