using System.Globalization;

namespace NirsLab.Benchmarks.Load;

/// <summary>Holds the CPU time that Linux has counted for one process, and for its children that have ended.</summary>
internal sealed record ProcessTimes(int Id, int ParentId, double Seconds, double EndedChildrenSeconds)
{
    // These count the fields of /proc/ID/stat that follow the program's name. System time follows user time.
    private const int ParentField = 1;
    private const int UserTimeField = 11;
    private const int ChildrenUserTimeField = 13;

    private const double TicksPerSecond = 100;

    /// <summary>Returns the times of a process, or null if it has just ended.</summary>
    public static ProcessTimes? Read(int id)
    {
        string line;
        try
        {
            line = File.ReadAllText($"/proc/{id}/stat");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }

        var fields = line[(line.LastIndexOf(')') + 2)..].Split(' ');
        var parentId = int.Parse(fields[ParentField], CultureInfo.InvariantCulture);
        double UserAndSystem(int userField) =>
            TicksToSeconds(fields[userField]) + TicksToSeconds(fields[userField + 1]);
        return new ProcessTimes(id, parentId, UserAndSystem(UserTimeField), UserAndSystem(ChildrenUserTimeField));
    }

    public static List<ProcessTimes> ReadAll()
    {
        var processes = new List<ProcessTimes>();
        foreach (var folder in Directory.GetDirectories("/proc"))
        {
            if (int.TryParse(Path.GetFileName(folder), out var id) && Read(id) is { } times)
            {
                processes.Add(times);
            }
        }

        return processes;
    }

    public static double TicksToSeconds(string ticks) =>
        double.Parse(ticks, CultureInfo.InvariantCulture) / TicksPerSecond;
}
