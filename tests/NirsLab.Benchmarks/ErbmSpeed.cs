using System.Diagnostics;
using MathNet.Numerics.Statistics;
using NirsLab.Signal.Decomposition;
using NirsLab.Tests.Support.Samples;

namespace NirsLab.Benchmarks;

/// <summary>Measures ERBM's time and accuracy on the seven-source simulation, over draws that no test uses.</summary>
internal static class ErbmSpeed
{
    private const int FirstSeed = 1000;
    private const int Draws = 100;

    public static Task RunAsync()
    {
        var results = Enumerable.Range(FirstSeed, Draws).Select(Separate).ToArray();
        var times = results[1..].Select(result => result.Ms).ToArray();
        var interference = results.Select(result => result.Interference).ToArray();
        Console.WriteLine(
            $"First run, with compiling and the bound tables: {results[0].Ms:0} ms. Later runs: median "
                + $"{times.Median():0} ms, slowest {times.Max():0} ms."
        );
        Console.WriteLine(
            $"Inter-symbol interference over {Draws} draws: mean {interference.Mean():0.000}, SD "
                + $"{interference.StandardDeviation():0.000}, worst {interference.Max():0.000}."
        );
        Console.WriteLine($"{results.Count(result => result.Converged)} converged.");
        return Task.CompletedTask;
    }

    private static Result Separate(int seed)
    {
        var draw = SevenSources.Draw(seed);
        var began = Stopwatch.GetTimestamp();
        var found = Erbm.Separate(draw.Mixtures, SevenSources.Taps);
        var elapsedMs = Stopwatch.GetElapsedTime(began).TotalMilliseconds;
        return new Result(elapsedMs, SevenSources.Interference(found.Unmixing * draw.Mixing), found.Converged);
    }

    /// <summary>Holds how long one separation took, and how good it was.</summary>
    private sealed record Result(double Ms, double Interference, bool Converged);
}
