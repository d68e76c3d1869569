using System.Runtime.InteropServices;

namespace Worldline.IO;

/// <summary>
/// Finds a repeated id in bounded memory. Rising ids need none. Others are sorted in passes, each over the ids of some hashes,
/// and wait in a temporary file if they are too many.
/// </summary>
internal sealed class UniqueIds(Func<IEnumerable<ulong>> reread, int idsPerPass = 1 << 23) : IDisposable
{
    private readonly List<ulong> held = [];
    private FileStream? spilled;
    private long count;
    private ulong last;

    /// <summary>Whether each id so far is above the one before.</summary>
    public bool AreRising { get; private set; } = true;

    public void Add(ulong id)
    {
        if (AreRising && count > 0 && id <= last)
        {
            AreRising = false;
            using IEnumerator<ulong> earlier = reread().GetEnumerator();
            for (long i = 0; i < count && earlier.MoveNext(); i++)
            {
                Hold(earlier.Current);
            }
        }

        if (!AreRising)
        {
            Hold(id);
        }

        (last, count) = (id, count + 1);
    }

    public ulong? FindRepeated()
    {
        if (spilled is null)
        {
            return RepeatedInHeld();
        }

        Spill();
        ulong passes = (ulong)(count / (idsPerPass * 7L / 8) + 1);
        ulong[] block = new ulong[1 << 14];
        for (ulong pass = 0; pass < passes; pass++)
        {
            spilled.Position = 0;
            held.Clear();
            while (
                spilled.ReadAtLeast(MemoryMarshal.AsBytes(block.AsSpan()), 8 * block.Length, throwOnEndOfStream: false)
                    is > 0
                        and int bytes
            )
            {
                foreach (ulong id in block.AsSpan(0, bytes / 8))
                {
                    // An overfull pass holds one id many times.
                    if (Math.BigMul(id * 0x9E3779B97F4A7C15, passes, out _) == pass && held.Count < 2L * idsPerPass)
                    {
                        held.Add(id);
                    }
                }
            }

            if (RepeatedInHeld() is { } repeated)
            {
                return repeated;
            }
        }

        return null;
    }

    public void Dispose() => spilled?.Dispose();

    private void Hold(ulong id)
    {
        held.Add(id);
        if (held.Count == idsPerPass)
        {
            Spill();
        }
    }

    private void Spill()
    {
        spilled ??= new FileStream(
            Path.GetTempFileName(),
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.None,
            0,
            FileOptions.DeleteOnClose
        );
        spilled.Write(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(held)));
        held.Clear();
    }

    private ulong? RepeatedInHeld()
    {
        held.Sort();
        for (int i = 1; i < held.Count; i++)
        {
            if (held[i] == held[i - 1])
            {
                return held[i];
            }
        }

        return null;
    }
}
