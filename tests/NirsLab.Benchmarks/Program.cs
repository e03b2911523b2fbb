using System.Globalization;
using NirsLab.Benchmarks;
using NirsLab.Benchmarks.Load;

var benchmarks = new Dictionary<string, Func<Task>>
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

var numbers = args.Skip(1)
    .Select(text => double.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : double.NaN)
    .ToArray();
switch (args.FirstOrDefault(), numbers)
{
    case ("load", []):
        return await new ServerLoad(4, 50, 10, 0).RunAsync();
    case (
        "load",
        [
            >= 1
            and <= ServerLoad.MostRigs
            and var rigs,
            >= 0
            and <= 10_000
            and var viewers,
            > 0
            and <= 600
            and var minutes,
            .. []
            or [>= 0 and <= 200],
        ]
    ):
        return await new ServerLoad((int)rigs, (int)viewers, minutes, (int)numbers.ElementAtOrDefault(3)).RunAsync();
    case ("drawing", [] or [>= 10]):
        return await DrawingRate.RunAsync(numbers.FirstOrDefault(60));
    case ("kills", []):
        // Two in seven fall before there is a session, which leaves 50.
        return await new Kills(70, 1).RunAsync();
    case ("kills", [>= 1 and <= 10_000 and var count, >= 0 and <= int.MaxValue and var seed]):
        return await new Kills((int)count, (int)seed).RunAsync();
    case ({ } name, []) when benchmarks.TryGetValue(name, out var run):
        await run();
        return 0;
    default:
        await Console.Error.WriteLineAsync(
            $"Name one benchmark: {string.Join(", ", benchmarks.Keys)}, drawing [LONGEST_WINDOW_SECONDS], "
                + $"kills [COUNT SEED], or load [RIGS VIEWERS MINUTES [PAGES]] with up to {ServerLoad.MostRigs} "
                + "rigs."
        );
        return 2;
}
