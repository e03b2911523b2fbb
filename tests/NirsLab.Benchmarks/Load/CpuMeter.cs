using System.Globalization;
using NirsLab.Devices.Instruments;

namespace NirsLab.Benchmarks.Load;

/// <summary>
/// Who has used the processor since it was made, in cores. Other programs disturb every figure, so their share is told
/// too.
/// </summary>
internal sealed class CpuMeter(ProductProcess? server)
{
    private const double TicksPerSecond = 100;

    private readonly (double Now, double Server, double Own, double Others) _start = Read(server);

    public (double ServerCores, string Description) Since()
    {
        var end = Read(server);
        var seconds = end.Now - _start.Now;
        var serverCores = (end.Server - _start.Server) / seconds;
        var own = (end.Own - _start.Own) / seconds;
        var others = (end.Others - _start.Others) / seconds;
        return (
            serverCores,
            OperatingSystem.IsLinux()
                ? $"Of {Environment.ProcessorCount} cores, the benchmark, with any browser, took "
                    + $"{own - serverCores:0.00}, and other processes {Math.Max(0, others):0.00}."
                : "What other processes took is measured on Linux only."
        );
    }

    private static (double Now, double Server, double Own, double Others) Read(ProductProcess? server)
    {
        var (own, busy) = OperatingSystem.IsLinux() ? (FamilySeconds(), BusySeconds()) : (0, 0);
        return (HostClock.NowSeconds, server?.CpuSeconds ?? 0, own, busy - own);
    }

    // User, nice, system, both kinds of interrupt, and what a hypervisor took away.
    private static double BusySeconds()
    {
        var fields = File.ReadLines("/proc/stat").First().Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return ((int[])[1, 2, 3, 6, 7, 8]).Sum(field => Number(fields[field])) / TicksPerSecond;
    }

    /// <summary>This process and its descendants, also those that have ended.</summary>
    private static double FamilySeconds()
    {
        var all = Directory
            .GetDirectories("/proc")
            .Select(Path.GetFileName)
            .Where(name => name!.All(char.IsAsciiDigit))
            .Select(id => (Id: id!, Fields: StatusOf(id!)))
            .Where(process => process.Fields.Length > 0)
            .ToList();
        double Ticks(string id) =>
            all.Sum(process =>
                process.Id == id ? process.Fields[11..15].Sum(Number)
                : process.Fields[1] == id ? Ticks(process.Id)
                : 0
            );
        return Ticks($"{Environment.ProcessId}") / TicksPerSecond;
    }

    /// <summary>The fields after the program's name, or none if it has just ended.</summary>
    private static string[] StatusOf(string id)
    {
        try
        {
            var line = File.ReadAllText($"/proc/{id}/stat");
            return line[(line.LastIndexOf(')') + 2)..].Split(' ');
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
