using System.Globalization;
using NirsLab.Benchmarks;
using NirsLab.Benchmarks.Load;

const int UsageExitCode = 2;

var plainBenchmarks = new Dictionary<string, Func<Task>>
{
    ["cue-timing"] = CueTiming.RunAsync,
    ["demodulation"] = DemodulationSpeed.RunAsync,
    ["erbm"] = ErbmSpeed.RunAsync,
    ["glm"] = GlmSpeed.RunAsync,
    ["live"] = LiveLoad.RunAsync,
    ["lsl"] = LslThroughput.RunAsync,
    ["offline"] = OfflineSpeed.RunAsync,
    ["permutations"] = PermutationSpeed.RunAsync,
    ["review"] = ReviewSpeed.RunAsync,
};

var name = args.FirstOrDefault("");
var numbers = args.Skip(1).Select(NumberOrNaN).ToArray();
switch (name)
{
    case "load" when numbers is []:
        return await new ServerLoad(rigCount: 4, viewerCount: 50, minutes: 10, pageCount: 0).RunAsync();
    case "load" when AreLoadArguments(numbers):
        var load = new ServerLoad(
            rigCount: (int)numbers[0],
            viewerCount: (int)numbers[1],
            minutes: numbers[2],
            pageCount: (int)numbers.ElementAtOrDefault(3)
        );
        return await load.RunAsync();
    case "drawing" when numbers is []:
        return await DrawingRate.RunAsync(maxWindowSeconds: 60);
    case "drawing" when numbers is [>= 10]:
        return await DrawingRate.RunAsync(maxWindowSeconds: numbers[0]);
    case "faults" when args is [_, var smallDisk]:
        return await new MixedFaults(smallDisk, sessionCount: 200, seed: 1).RunAsync();

    case "faults" when args is [_, var smallDisk, _, _] && AreKillsArguments(numbers[1..]):
        return await new MixedFaults(smallDisk, sessionCount: (int)numbers[1], seed: (int)numbers[2]).RunAsync();

    case "kills" when numbers is []:
        // Two kills in seven fall before there is a session, which leaves 50.
        return await new Kills(count: 70, seed: 1).RunAsync();
    case "kills" when AreKillsArguments(numbers):
        return await new Kills(count: (int)numbers[0], seed: (int)numbers[1]).RunAsync();
}

if (numbers is [] && plainBenchmarks.TryGetValue(name, out var benchmark))
{
    await benchmark();
    return 0;
}

await Console.Error.WriteLineAsync(
    $"Name one benchmark: {string.Join(", ", plainBenchmarks.Keys)}, drawing [LONGEST_WINDOW_SECONDS], "
        + "faults SMALL_DISK [COUNT SEED], "
        + $"kills [COUNT SEED], or load [RIGS VIEWERS MINUTES [PAGES]] with up to {ServerLoad.MaxRigs} rigs."
);
return UsageExitCode;

static double NumberOrNaN(string text) =>
    double.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;

static bool AreLoadArguments(double[] numbers)
{
    if (numbers is not [var rigs, var viewers, var minutes, .. var pages])
    {
        return false;
    }

    return rigs is >= 1 and <= ServerLoad.MaxRigs
        && viewers is >= 0 and <= 10_000
        && minutes is > 0 and <= 600
        && pages is [] or [>= 0 and <= 200];
}

static bool AreKillsArguments(double[] numbers) =>
    numbers is [var count, var seed] && count is >= 1 and <= 10_000 && seed is >= 0 and <= int.MaxValue;
