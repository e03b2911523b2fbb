using System.Diagnostics;
using MathNet.Numerics.Statistics;
using NirsLab.Signal.Decomposition;
using NirsLab.Tests.Support.Samples;

namespace NirsLab.Benchmarks;

/// <summary>ERBM's time and accuracy on the seven-source simulation, over draws that no test uses.</summary>
internal static class ErbmSpeed
{
    private const int FirstSeed = 1000;
    private const int Draws = 100;

    public static Task RunAsync()
    {
        var runs = Enumerable
            .Range(FirstSeed, Draws)
            .Select(SevenSources.Draw)
            .Select(draw =>
            {
                var began = Stopwatch.GetTimestamp();
                var found = Erbm.Separate(draw.Mixtures, SevenSources.Taps);
                return (
                    Ms: Stopwatch.GetElapsedTime(began).TotalMilliseconds,
                    Interference: SevenSources.Interference(found.Unmixing * draw.Mixing),
                    found.Converged
                );
            })
            .ToArray();

        var times = runs[1..].Select(run => run.Ms).ToArray();
        var interference = runs.Select(run => run.Interference).ToArray();
        Console.WriteLine(
            $"First run, with compiling and the bound tables: {runs[0].Ms:0} ms. Later runs: median "
                + $"{times.Median():0} ms, slowest {times.Max():0} ms."
        );
        Console.WriteLine(
            $"Inter-symbol interference over {Draws} draws: mean {interference.Mean():0.000}, SD "
                + $"{interference.StandardDeviation():0.000}, worst {interference.Max():0.000}."
        );
        Console.WriteLine($"{runs.Count(run => run.Converged)} converged.");
        return Task.CompletedTask;
    }
}
