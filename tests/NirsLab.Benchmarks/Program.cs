using NirsLab.Benchmarks;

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

if (args is not [var name] || !benchmarks.TryGetValue(name, out var run))
{
    await Console.Error.WriteLineAsync($"Name one benchmark: {string.Join(", ", benchmarks.Keys)}.");
    return 2;
}

await run();
return 0;
