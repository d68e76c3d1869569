using System.Diagnostics;

namespace Worldline.IO;

/// <summary>The files of one part of a job. None has a name that looks like a result.</summary>
internal sealed record PartFiles(string Work, int Number)
{
    public string Lock => Name("lock");

    public string Checkpoint => Name("checkpoint");

    /// <summary>Written after the last checkpoint.</summary>
    public string Done => Name("done");

    public string Rows => Name("rows");

    public string Tracks => Name("tracks");

    public void RequireWhole(Checkpoint checkpoint)
    {
        foreach ((string path, long bytes) in new[] { (Rows, checkpoint.RowBytes), (Tracks, checkpoint.TrackBytes) })
        {
            if (bytes > 0 && (!File.Exists(path) || new FileInfo(path).Length < bytes))
            {
                throw new InputException(
                    path,
                    "is missing or shorter than its checkpoint says. Run this part again with --overwrite."
                );
            }
        }
    }

    private string Name(string kind) => Path.Combine(Work, $"part-{Number}.{kind}");
}

/// <summary>
/// One process's part of a job, open for writing. Rows are only appended, and a checkpoint says how many count.
/// </summary>
internal sealed class Part : IDisposable
{
    private readonly Deck deck;
    private readonly PartFiles files;
    private readonly FileStream ownership;
    private readonly Checkpoint checkpoint;
    private readonly FileStream rows;
    private readonly FileStream tracks;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private double nextSave = 0.2;
    private bool consistent = true;

    public Part(Deck deck, PartFiles files, FileStream ownership)
    {
        (this.deck, this.files, this.ownership) = (deck, files, ownership);
        checkpoint = Checkpoint.Load(deck.Problem, files.Checkpoint);
        files.RequireWhole(checkpoint);
        bool leads = files.Number == 1;
        rows = Continue(
            files.Rows,
            checkpoint.RowBytes,
            leads && deck.Final == FinalFormat.Csv ? TableWriter.FinalHeader(deck.Problem.Solver.Spin) : []
        );
        tracks = Continue(files.Tracks, checkpoint.TrackBytes, leads ? TableWriter.TrajectoryHeader : []);
    }

    public Tally Tally => checkpoint.Tally;

    public void Add(ResultChunk chunk)
    {
        consistent = false;
        if (deck.Final == FinalFormat.Csv)
        {
            TableWriter.WriteFinal(rows, chunk.FinalBuffer.AsMemory(0, chunk.Count), deck.Problem.Solver.Spin);
        }
        else if (deck.Final == FinalFormat.OpenPmd)
        {
            StoredRows.Write(rows, chunk.Particles);
        }

        foreach (Trajectory trajectory in chunk.Trajectories)
        {
            TableWriter.WriteTrajectory(tracks, trajectory);
        }

        Tally.Add(chunk);
        if (deck.Plots)
        {
            checkpoint.Sample.Add(chunk);
        }

        consistent = true;
        if (clock.Elapsed.TotalSeconds >= nextSave)
        {
            Save();
        }
    }

    /// <summary>Keeps all that has been added, unless a write was cut off: then the last checkpoint stands.</summary>
    public void Save()
    {
        if (consistent)
        {
            consistent = false;
            rows.Flush(flushToDisk: true);
            tracks.Flush(flushToDisk: true);
            (checkpoint.RowBytes, checkpoint.TrackBytes) = (rows.Position, tracks.Position);
            checkpoint.Save(files.Checkpoint);
            consistent = true;

            // A kill loses a quarter of the time so far, and at most ten seconds.
            nextSave = clock.Elapsed.TotalSeconds + Math.Clamp(clock.Elapsed.TotalSeconds / 4, 0.2, 10);
        }
    }

    public void Complete()
    {
        Save();
        File.WriteAllBytes(files.Done, []);
    }

    public void Dispose()
    {
        foreach (FileStream stream in new[] { rows, tracks, ownership })
        {
            try
            {
                stream.Dispose();
            }
            catch (Exception error) when (Disk.IsWriteFailure(error))
            {
                // A full disk refuses what was still buffered, which no checkpoint counts.
            }
        }
    }

    private static FileStream Continue(string path, long length, ReadOnlySpan<byte> header)
    {
        var stream = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.Read, 1 << 16);
        stream.SetLength(length);
        stream.Position = length;
        stream.Write(length == 0 ? header : []);
        return stream;
    }
}
