namespace NirsLab.Benchmarks.Load;

/// <summary>Prints each figure with whether it meets its target, and keeps the exit code.</summary>
internal sealed class Targets
{
    public int ExitCode { get; private set; }

    public void Check(bool isMet, string figure)
    {
        if (!isMet)
        {
            ExitCode = 1;
        }

        var verdict = isMet ? "met   " : "MISSED";
        Console.WriteLine($"{verdict} {figure}");
    }
}
