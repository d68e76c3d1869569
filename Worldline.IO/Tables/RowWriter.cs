using System.Globalization;
using System.Runtime.CompilerServices;

namespace Worldline.IO;

/// <summary>Writes CSV into memory that is large enough, with digits that round-trip.</summary>
internal ref struct RowWriter(Span<byte> buffer)
{
    /// <summary>No cell, with its comma, is longer.</summary>
    public const int LongestCell = 26;

    private readonly Span<byte> buffer = buffer;

    public int Length { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double number)
    {
        number.TryFormat(buffer[Length..], out int written, default, CultureInfo.InvariantCulture);
        EndCell(written);
    }

    public void Add(ulong id)
    {
        id.TryFormat(buffer[Length..], out int written, default, CultureInfo.InvariantCulture);
        EndCell(written);
    }

    public void Add(ReadOnlySpan<byte> text)
    {
        text.CopyTo(buffer[Length..]);
        EndCell(text.Length);
    }

    public void Add(Vector3D v)
    {
        Add(v.X);
        Add(v.Y);
        Add(v.Z);
    }

    public readonly void EndRow() => buffer[Length - 1] = (byte)'\n';

    private void EndCell(int written)
    {
        buffer[Length + written] = (byte)',';
        Length += written + 1;
    }
}
