namespace Worldline.IO;

/// <summary>A deck, beam file or result folder that cannot be used. The message gives the place and the cure.</summary>
public sealed class InputException : Exception
{
    internal InputException(string place, string reason, Exception? cause = null)
        : base($"{place}: {reason}", cause) => (Place, Reason) = (place, reason);

    /// <summary>The file, with its line and column where there are any, or the override.</summary>
    public string Place { get; }

    internal string Reason { get; }
}
