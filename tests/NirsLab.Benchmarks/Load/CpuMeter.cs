using NirsLab.Devices.Instruments;

namespace NirsLab.Benchmarks.Load;

/// <summary>
/// Measures how many cores have been in use since the meter was made. Other programs disturb every figure, so their
/// share is reported too.
/// </summary>
internal sealed class CpuMeter(ProductProcess? server)
{
    // These fields of /proc/stat are user, nice, system, both kinds of interrupt, and what a hypervisor took away.
    private static readonly int[] BusyFields = [1, 2, 3, 6, 7, 8];

    private readonly Reading _start = Read(server);

    public CpuUse Measure()
    {
        var end = Read(server);
        var seconds = end.HostSeconds - _start.HostSeconds;
        var serverCores = (end.ServerSeconds - _start.ServerSeconds) / seconds;
        if (!OperatingSystem.IsLinux())
        {
            return new CpuUse(serverCores, "What other processes took is measured on Linux only.");
        }

        var treeCores = (end.TreeSeconds - _start.TreeSeconds) / seconds;
        var otherCores = (end.OtherSeconds - _start.OtherSeconds) / seconds;
        var description =
            $"Of {Environment.ProcessorCount} cores, the benchmark, with any browser, took "
            + $"{treeCores - serverCores:0.00}, and other processes {Math.Max(0, otherCores):0.00}.";
        return new CpuUse(serverCores, description);
    }

    private static Reading Read(ProductProcess? server)
    {
        var treeSeconds = 0.0;
        var otherSeconds = 0.0;
        if (OperatingSystem.IsLinux())
        {
            treeSeconds = TreeSeconds(Environment.ProcessId, ProcessTimes.ReadAll());
            otherSeconds = BusySeconds() - treeSeconds;
        }

        return new Reading(HostClock.NowSeconds, server?.CpuSeconds ?? 0, treeSeconds, otherSeconds);
    }

    private static double BusySeconds()
    {
        var fields = File.ReadLines("/proc/stat").First().Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return BusyFields.Sum(field => ProcessTimes.TicksToSeconds(fields[field]));
    }

    /// <summary>Returns the CPU time of a process and of all its descendants, whether running or ended.</summary>
    private static double TreeSeconds(int id, List<ProcessTimes> processes)
    {
        var root = processes.Single(process => process.Id == id);
        var children = processes.Where(process => process.ParentId == id);
        return root.Seconds + root.EndedChildrenSeconds + children.Sum(child => TreeSeconds(child.Id, processes));
    }

    /// <summary>
    /// Holds the CPU time used so far by the server, by this process with its descendants, and by all other processes.
    /// </summary>
    private sealed record Reading(double HostSeconds, double ServerSeconds, double TreeSeconds, double OtherSeconds);
}

/// <summary>Holds the cores that the server took, and a sentence on what all other processes took.</summary>
internal sealed record CpuUse(double ServerCores, string Description);
