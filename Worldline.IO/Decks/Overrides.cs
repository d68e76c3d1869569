using System.Globalization;

namespace Worldline.IO;

/// <summary>Changes a deck by KEY=VALUE, as <c>--set</c> does.</summary>
internal static class Overrides
{
    private static readonly string[] Repeated = ["laser", "histogram", "spectrum"];
    private static readonly string[] EnvelopeKeys = ["gaussian_order", "ramp_cycles"];

    // Setting one of these replaces the others, which a command line has no other way to remove.
    private static readonly string[][] Alternatives =
    [
        ["a0", "intensity", "pulse_energy"],
        ["duration", "total_cycles"],
        ["gamma", "kinetic_energy"],
        ["time", "proper_time"],
    ];

    public static string PlaceOf(string assignment) => $"--set {Spelling.Quote(assignment).Trim('"')}";

    public static void Apply(Node deck, string assignment)
    {
        string place = PlaceOf(assignment);
        if (
            assignment.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, { Length: > 0 } value]
            || key.Split('.') is not { Length: > 1 and <= Toml.DeepestNesting } path
        )
        {
            throw new InputException(place, "write a dotted key and a value, such as solver.precision=single or laser.2.a0=50.");
        }

        Node table = deck;
        int next = 0;
        while (next < path.Length - 1)
        {
            string name = path[next++];
            table.AsTable!.TryAdd(name, new Node(next == 1 && Repeated.Contains(name) ? new List<Node>() : new Table(), place));
            table = table.AsTable[name];
            if (table.AsList is { } list && next == 1)
            {
                bool numbered =
                    int.TryParse(path[next], NumberStyles.None, CultureInfo.InvariantCulture, out int number) && path.Length > 2;
                next += numbered ? 1 : 0;
                table = Pick(list, numbered ? number : 1, name, place);
            }

            if (table.AsTable is null)
            {
                throw new InputException(place, $"{name} is a value, with no keys of its own. Set it as a whole.");
            }
        }

        Table target = table.AsTable!;
        foreach (string other in Alternatives.FirstOrDefault(names => names.Contains(path[^1]))?.Except([path[^1]]) ?? [])
        {
            if (target.TryGetValue(other, out Node? given) && !given.Place.StartsWith("--set", StringComparison.Ordinal))
            {
                target.Remove(other);
            }
        }

        // A resolved deck has the defaults of its own envelope, which another would refuse.
        foreach (string shape in path[^1] == "envelope" ? EnvelopeKeys : [])
        {
            if (target.GetValueOrDefault(shape)?.Value is 1L)
            {
                target.Remove(shape);
            }
        }

        target[path[^1]] = Value(value, place, depth: 0);
    }

    /// <summary>Splits at the commas that are outside brackets and quotes.</summary>
    public static List<string> Split(string list)
    {
        List<string> items = [];
        (int start, int depth, char quote) = (0, 0, '\0');
        for (int i = 0; i <= list.Length; i++)
        {
            char letter = i < list.Length ? list[i] : ',';
            quote =
                letter == quote ? '\0'
                : quote == '\0' && letter is '"' or '\'' ? letter
                : quote;
            depth +=
                quote != '\0' ? 0
                : letter is '[' or '{' ? 1
                : letter is ']' or '}' ? -1
                : 0;
            if (i == list.Length || (letter == ',' && depth == 0 && quote == '\0'))
            {
                items.Add(list[start..i].Trim());
                start = i + 1;
            }
        }

        return items;
    }

    private static Node Pick(List<Node> list, int number, string name, string place)
    {
        if (number == list.Count + 1)
        {
            list.Add(new Node(new Table(), place));
        }

        return number >= 1 && number <= list.Count
            ? list[number - 1]
            : throw new InputException(
                place,
                $"the deck has {list.Count} of [[{name}]], counted from 1. Use a number up to {list.Count + 1}."
            );
    }

    /// <summary>A TOML value, whose quotes the shell may have taken.</summary>
    private static Node Value(string text, string place, int depth)
    {
        try
        {
            if (
                Toml.Parse($"value = {text}", _ => place).AsTable is { Count: 1 } parsed
                && !text.Contains('#', StringComparison.Ordinal)
            )
            {
                return parsed["value"];
            }
        }
        catch (InputException)
        {
            // It is text without quotes, or holds some.
        }

        return new Node(
            text switch
            {
                ['[', .. string items, ']'] when depth < 2 => Split(items).ConvertAll(item => Value(item, place, depth + 1)),
                ['{', .. string entries, '}'] when depth < 2 => Entries(entries, place, depth + 1),
                ['"' or '\'', .. string inner, '"' or '\''] => inner,
                _ when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) => number,
                _ => text,
            },
            place
        );
    }

    private static Table Entries(string entries, string place, int depth)
    {
        var table = new Table();
        foreach (string[] entry in Split(entries).Select(entry => entry.Split('=', 2, StringSplitOptions.TrimEntries)))
        {
            if (entry.Length != 2 || !table.TryAdd(entry[0], Value(entry[1], place, depth)))
            {
                throw new InputException(place, "write a table as {key=value, key=value}, each key once.");
            }
        }

        return table;
    }
}
