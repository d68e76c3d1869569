namespace Worldline.Cli;

/// <summary>Progress, warnings and errors, which go to standard error.</summary>
internal static class Messages
{
    private static readonly HashSet<string> Warned = [];

    public static void Note(string text) => Console.Error.WriteLine(text);

    public static void Error(string text) => Note($"error: {text}");

    /// <summary>Each warning is given once.</summary>
    public static void Warn(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings.Where(Warned.Add))
        {
            Note($"warning: {warning}");
        }
    }
}
