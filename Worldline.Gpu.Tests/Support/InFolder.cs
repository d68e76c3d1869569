using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Worldline.Tests;

public sealed record Finished(int Exit, string Output, string Errors);

/// <summary>Gives each test an empty folder, and runs the tool in it as a user would.</summary>
public abstract class InFolder
{
    protected const string SmallDeck = """
        [[laser]]
        wavelength = "0.8 um"
        a0 = 20
        envelope = "cos2"
        total_cycles = 4

        [beam]
        count = 19
        gamma = 200
        energy_spread = 0.1
        divergence = "2 mrad"
        radius = "1 um"

        [output]
        plots = false
        audit = 1

        """;

    protected static string ToolPath { get; } =
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "worldline.exe" : "worldline");

    protected string Folder { get; private set; } = "";

    protected Dictionary<string, string> Variables { get; } = [];

    [SetUp]
    public void CreateFolder()
    {
        Folder = Directory.CreateTempSubdirectory("worldline-").FullName;
        Variables.Clear();
    }

    [TearDown]
    public void DeleteFolder() => Directory.Delete(Folder, recursive: true);

    protected static Finished Wait(Process process)
    {
        using (process)
        {
            Task<string> errors = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return new Finished(process.ExitCode, output, errors.Result);
        }
    }

    protected string At(params string[] path) => Path.Combine([Folder, .. path]);

    protected string Write(string name, string text)
    {
        File.WriteAllText(At(name), text);
        return At(name);
    }

    protected byte[] Bytes(params string[] path) => File.ReadAllBytes(At(path));

    protected JsonNode Summary(string folder) => JsonNode.Parse(Bytes(folder, "summary.json"))!;

    protected Process Start(string program, params IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.StandardOutputEncoding = start.StandardErrorEncoding = System.Text.Encoding.UTF8;
        foreach ((string name, string value) in Variables)
        {
            start.Environment[name] = value;
        }

        return Process.Start(start)!;
    }

    /// <summary>Runs the tool with words that hold no spaces, and checks its exit status.</summary>
    protected Finished Tool(string words, int exit = 0)
    {
        Finished finished = Wait(Start(ToolPath, words.Split(' ')));
        Assert.That(finished.Exit, Is.EqualTo(exit), finished.Errors);
        Assert.That(finished.Errors, Does.Not.Contain("   at "), "a stack trace");
        return finished;
    }

    /// <summary>Runs deck.toml on the processor, whatever else the machine has.</summary>
    protected Finished Run(string words, int exit = 0) => Tool($"run deck.toml --device cpu {words}".Trim(), exit);
}
