namespace Worldline.IO;

/// <summary>File operations that leave something sound behind, wherever they are cut off.</summary>
internal static class Disk
{
    /// <summary>Writes a file under another name, and renames it once it is on the disk.</summary>
    public static void Replace(string path, Action<Stream> write)
    {
        string partial = $"{path}.{Path.GetRandomFileName()}.partial";
        try
        {
            using (var stream = new FileStream(partial, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Read, 1 << 16))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(partial, path, overwrite: true);
        }
        finally
        {
            if (File.Exists(partial))
            {
                File.Delete(partial);
            }
        }
    }

    public static void Replace(string path, string text) =>
        Replace(path, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(text)));

    /// <summary>A lock that ends with its process, however that ends. Null if another process has it.</summary>
    public static FileStream? TryLock(string path)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            return new FileStream(
                path,
                FileMode.OpenOrCreate,
                FileAccess.ReadWrite,
                FileShare.None,
                0,
                FileOptions.DeleteOnClose
            );
        }
        catch (IOException error) when (error is DirectoryNotFoundException or FileNotFoundException || IsSharingViolation(error))
        {
            // The folder may just have been cleared away by the lock's last holder.
            return null;
        }
    }

    /// <summary>.NET reports a file that has reached its size limit as an argument out of range.</summary>
    public static bool IsWriteFailure(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException { ParamName: "value" };

    /// <summary>The full path, with every link in it followed.</summary>
    public static string RealPath(string path)
    {
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(path) is not { } parent)
        {
            return path;
        }

        var entry = new FileInfo(Path.Combine(RealPath(parent), Path.GetFileName(path)));
        return entry.LinkTarget is null ? entry.FullName : RealPath(entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }

    public static void DeleteIfEmpty(string folder)
    {
        try
        {
            Directory.Delete(folder);
        }
        catch (IOException)
        {
            // It holds something, or is gone already.
        }
    }

    /// <summary>EWOULDBLOCK on Linux and macOS, and ERROR_SHARING_VIOLATION on Windows.</summary>
    private static bool IsSharingViolation(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);
}
