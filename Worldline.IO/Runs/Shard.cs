namespace Worldline.IO;

/// <summary>Part K of N of a beam, with K from 1.</summary>
internal readonly record struct Shard(int Number, int Count)
{
    public static Shard Whole => new(1, 1);

    public long First(long particles) => (long)((Int128)particles * (Number - 1) / Count);

    public long End(long particles) => (long)((Int128)particles * Number / Count);

    public override string ToString() => $"{Number}/{Count}";
}
