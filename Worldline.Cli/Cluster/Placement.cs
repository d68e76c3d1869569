using System.Globalization;
using Worldline.Gpu;
using Worldline.IO;

namespace Worldline.Cli;

/// <summary>A process's part of the job, and its place among the processes that share its node.</summary>
internal sealed record Placement(Shard Shard, int LocalRank = 0, int LocalSize = 1)
{
    private const int MostParts = 100_000;

    // Slurm numbers its batch, extern and interactive steps from the top of the 32-bit range.
    private const long FirstSpecialStep = 0xFFFFFFF0;

    public static Placement Parse(string? option, Func<string, string?> environment)
    {
        if (option is null or "auto")
        {
            return option is null ? new(Shard.Whole) : FromLauncher(environment);
        }

        return
            option.Split('/') is [string k, string n]
            && int.TryParse(k, CultureInfo.InvariantCulture, out int number)
            && int.TryParse(n, CultureInfo.InvariantCulture, out int count)
            && number >= 1
            && number <= count
            && count <= MostParts
            ? new(new Shard(number, count))
            : throw new UsageException(
                $"--shard {option}: give K/N with K from 1 to N and N up to {MostParts}, such as 2/8, or auto."
            );
    }

    /// <summary>Spreads a node's processes over its GPUs, and shares its cores among them.</summary>
    public Tracker Share(Tracker tracker, Precision precision)
    {
        if (LocalSize == 1)
        {
            return tracker;
        }

        DeviceChoice choice = tracker.Choose(precision);
        int count = choice.Devices.Count;
        IEnumerable<string> mine = choice
            .Devices.Where((_, i) => i % LocalSize == LocalRank % count)
            .Select(device => device.Name.Split(':')[^1]);
        return new Tracker(count > 1 ? $"{choice.Name}:{string.Join(',', mine)}" : tracker.Device)
        {
            // A launcher may have bound this process to its own cores already, or to a socket that it shares.
            Threads = Math.Clamp(CoresOfNode() / LocalSize, 1, Environment.ProcessorCount),
        };
    }

    private static int CoresOfNode()
    {
        const string Online = "/sys/devices/system/cpu/online";
        return
            File.Exists(Online)
            && int.TryParse(File.ReadAllText(Online).Split('-', ',')[^1], CultureInfo.InvariantCulture, out int last)
            ? last + 1
            : Environment.ProcessorCount;
    }

    /// <summary>The variables are those of the manuals of Open MPI's mpirun, MPICH's Hydra, srun and sbatch.</summary>
    private static Placement FromLauncher(Func<string, string?> environment)
    {
        long? Number(string name) =>
            environment(name) is not { Length: > 0 } text ? null
            : long.TryParse(text, CultureInfo.InvariantCulture, out long value) ? value
            : throw new UsageException(
                $"--shard auto: {name} is \"{text}\", which is not a number. Unset it, or give --shard K/N."
            );

        (long? rank, long? size, long? localRank, long? localSize) = RanksFrom(Number, environment);
        (long Index, long Count)? array = ArrayTask(Number);
        if (size is null && array is null)
        {
            throw new UsageException(
                Number("SLURM_PROCID") is null && Number("SLURM_JOB_ID") is null
                    ? "--shard auto found no launcher. Start the command with mpirun or srun, or give --shard K/N."
                    : "--shard auto: this is a Slurm batch script or shell, not a task, "
                        + "so it would do only a fraction of the job. "
                        + "Put srun before the command, or leave out --shard."
            );
        }

        long number = (array?.Index ?? 0) * (size ?? 1) + (size is null ? 0 : rank ?? -1) + 1;
        long count = (array?.Count ?? 1) * (size ?? 1);
        long sharing = Math.Max(localSize ?? 1, (localRank ?? 0) + 1);
        return (size is null || (rank >= 0 && rank < size)) && count <= MostParts
            ? new(new Shard((int)number, (int)count), (int)(localRank ?? 0), (int)sharing)
            : throw new UsageException($"--shard auto: the launcher's rank {rank} of {size} makes no sense. Give --shard K/N.");
    }

    /// <summary>mpirun counts first, since it may run inside a Slurm job.</summary>
    private static Ranks RanksFrom(Func<string, long?> number, Func<string, string?> environment)
    {
        if (number("OMPI_COMM_WORLD_SIZE") is { } size)
        {
            return new(
                number("OMPI_COMM_WORLD_RANK"),
                size,
                number("OMPI_COMM_WORLD_LOCAL_RANK"),
                number("OMPI_COMM_WORLD_LOCAL_SIZE")
            );
        }

        // A batch script has SLURM_PROCID and SLURM_NTASKS too, but is one process. Only srun's tasks are in a step.
        long? step = number("SLURM_STEP_ID") ?? number("SLURM_STEPID");
        bool underSrun = step is null ? number("SLURM_STEP_NUM_TASKS") is not null : step is >= 0 and < FirstSpecialStep;
        if (number("PMI_SIZE") is { } hydraSize && (!underSrun || number("MPI_LOCALNRANKS") is not null))
        {
            return new(number("PMI_RANK"), hydraSize, number("MPI_LOCALRANKID"), number("MPI_LOCALNRANKS"));
        }

        return underSrun
            ? new(
                number("SLURM_PROCID"),
                number("SLURM_STEP_NUM_TASKS") ?? number("SLURM_NTASKS"),
                number("SLURM_LOCALID"),
                TasksOnNode(environment("SLURM_STEP_TASKS_PER_NODE"), number("SLURM_NODEID") ?? 0)
            )
            : default;
    }

    private static (long Index, long Count)? ArrayTask(Func<string, long?> number)
    {
        if (number("SLURM_ARRAY_TASK_ID") is not { } id)
        {
            return null;
        }

        (long? first, long? last, long stride) = (
            number("SLURM_ARRAY_TASK_MIN"),
            number("SLURM_ARRAY_TASK_MAX"),
            number("SLURM_ARRAY_TASK_STEP") ?? 1
        );
        long? count = number("SLURM_ARRAY_TASK_COUNT") ?? (last - first) / Math.Max(1, stride) + 1;
        last ??= first + (count - 1) * stride;
        return stride > 0 && id >= first && id <= last && (id - first) % stride == 0 && last - first == (count - 1) * stride
            ? ((id - first.Value) / stride, count!.Value)
            : throw new UsageException(
                "--shard auto: the job array's indices are not an even range, so the parts cannot be told. "
                    + "Use one like --array=1-8, or give --shard K/N."
            );
    }

    /// <summary>Reads a list such as 4(x2),3, which is three nodes.</summary>
    private static long? TasksOnNode(string? list, long node)
    {
        foreach (
            string[] entry in (list ?? "")
                .Split(',')
                .Select(item => item.Split(['(', 'x', ')'], StringSplitOptions.RemoveEmptyEntries))
        )
        {
            node -= entry.Length > 1 && long.TryParse(entry[1], CultureInfo.InvariantCulture, out long nodes) ? nodes : 1;
            if (node < 0 && long.TryParse(entry.FirstOrDefault(), CultureInfo.InvariantCulture, out long tasks))
            {
                return tasks;
            }
        }

        return null;
    }

    private readonly record struct Ranks(long? Rank, long? Size, long? LocalRank, long? LocalSize);
}
