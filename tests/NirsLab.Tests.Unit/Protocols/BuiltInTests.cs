using System.Text.Json;
using NirsLab.Protocols;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Tests.Unit.Protocols;

/// <summary>Checks the published designs' counts and timings, as the command line gives them.</summary>
public sealed class BuiltInTests
{
    [Theory]
    [InlineData("demo", 2, 2, 10, 14, 18)]
    [InlineData("finger-tapping", 1, 10, 20, 20, 20)]
    [InlineData("left-right-hand", 2, 8, 15, 15, 30)]
    [InlineData("motor-overt-imagined", 8, 8, 16, 30, 30)]
    [InlineData("hand-foot", 3, 12, 15, 5 + 15, 5 + 25)]
    [InlineData("mental-arithmetic", 1, 30, 10, 25, 30)]
    [InlineData("neurofeedback", 1, 10, 20, 22, 30)]
    [InlineData("four-in-a-row", 1, 10, 15, 40, 60)]
    [InlineData("n-back-digits", 3, 9, 40, 1 + 20 + 2, 1 + 20 + 2)]
    public async Task Trials_have_their_counts_lengths_and_gaps(
        string name,
        int conditions,
        int each,
        double seconds,
        double shortestGap,
        double longestGap
    )
    {
        var expansion = await ExpandAsync(name);
        var trials = expansion.Trials;

        Assert.Equal(
            Enumerable.Repeat(each, conditions),
            trials.CountBy(trial => trial.Condition).Select(count => count.Value)
        );
        Assert.All(trials, trial => Assert.Equal(seconds, trial.Duration));
        Assert.All(Gaps(trials), gap => Assert.InRange(gap, shortestGap, longestGap));
        Assert.Equal(longestGap > shortestGap, Gaps(trials).Distinct().Count() > 1);
    }

    [Theory]
    [InlineData("demo", 116, 132)]
    [InlineData("finger-tapping", 20 + (20 * 20), 20 + (20 * 20))]
    [InlineData("resting-state", 300, 300)]
    public async Task The_whole_takes_its_time(string name, double minSeconds, double maxSeconds)
    {
        var expansion = await ExpandAsync(name);

        Assert.InRange(expansion.Seconds, minSeconds, maxSeconds);
    }

    [Fact]
    public async Task Hand_foot_is_six_balanced_sequences_with_breaks_between()
    {
        var result = await ExpandAsync("hand-foot");

        Assert.Equal(5, result.SelfPacedPages);
        Assert.All(result.Trials.Chunk(6), sequence =>
            Assert.Equal(
                ["foot", "foot", "hand", "hand", "still", "still"],
                sequence.Select(trial => trial.Condition).Order()
            )
        );
        Assert.Equal(CueSymbol.Dot, BuiltInProtocols.Named("hand-foot").Expand(1).Periods[0].Cue.Symbol);
    }

    [Fact]
    public async Task Arithmetic_draws_its_numbers_from_their_ranges_and_breaks_halfway()
    {
        var expansions = await Task.WhenAll(
            Enumerable.Range(1, 10).Select(seed => ExpandAsync("mental-arithmetic", seed))
        );
        var trials = expansions.SelectMany(result => result.Trials);
        var sums = trials.Select(trial => Array.ConvertAll(trial.Text!.Split(" − "), int.Parse)).ToList();
        var periods = BuiltInProtocols.Named("mental-arithmetic").Expand(1).Periods;

        Assert.All(sums, sum => Assert.InRange(sum[0], 501, 999));
        Assert.Equal([7, 8, 9, 11, 12, 13, 14, 15, 16, 17, 18, 19], sums.Select(sum => sum[1]).Distinct().Order());
        Assert.Equal(
            15,
            periods.TakeWhile(period => period.Kind != PeriodKind.Break).Count(period => period.Kind == PeriodKind.Task)
        );
    }

    [Fact]
    public async Task A_digit_series_is_twenty_digits_with_six_targets_in_an_order_that_follows_the_participant()
    {
        var expansion = await ExpandAsync("n-back-digits");
        var trials = expansion.Trials;

        Assert.Equal([9, 9, 9], trials.CountBy(trial => trial.Block).Select(count => count.Value));
        Assert.All(trials, trial =>
        {
            Assert.Equal(
                Enumerable.Range(0, 20).Select(place => (trial.Onset + (2 * place), 0.5)),
                trial.Stimuli.Select(digit => (digit.Onset, digit.Duration))
            );
            Assert.Equal(6, trial.Stimuli.Count(digit => digit.Target));
        });
        Assert.NotEqual(await OrderAsync(1), await OrderAsync(2));
        Assert.Equal(await OrderAsync(2), await OrderAsync(1, "--participant", "2"));

        static async Task<string> OrderAsync(int seed, params string[] more)
        {
            var drawn = await ExpandAsync("n-back-digits", seed, more);
            return string.Concat(drawn.Trials.Select(trial => trial.Condition));
        }
    }

    [Fact]
    public async Task A_spatial_block_alternates_zero_back_with_the_three_loads()
    {
        var result = await ExpandAsync("n-back-spatial");
        var loaded = result
            .Trials.Where(round => round.Condition != "0-back")
            .SelectMany(round => round.Stimuli)
            .ToList();

        Assert.Equal(
            (12 * 7, 1 + (12 * 3), 30.0 + 6),
            (result.Trials.Count, result.SelfPacedPages, result.Trials[0].Onset)
        );
        Assert.All(result.Trials.Chunk(7), block =>
        {
            Assert.Equal([36, 108, 36, 108, 36, 108, 36], block.Select(round => round.Duration));
            Assert.Equal([6, 18, 6, 18, 6, 18, 6], block.Select(round => round.Stimuli.Count));
            Assert.Equal(
                ["1-back", "2-back", "3-back"],
                block.Where((_, place) => place % 2 == 1).Select(round => round.Condition).Order()
            );
        });
        Assert.All(Gaps(result.Trials), gap => Assert.Equal(6, gap));
        Assert.Equal(0.25, loaded.Count(trial => trial.Target) / (double)loaded.Count, 0.02);
    }

    [Theory]
    [InlineData("left-right-hand", "nothing-such")]
    [InlineData("--participant", "demo", "--participant", "0")]
    public async Task Bad_input_is_named_and_prints_no_result(string named, params string[] arguments)
    {
        var result = await Cli.RunAsync(["protocol", .. arguments, "--seed", "1", "--json"]);

        Assert.Equal((1, ""), (result.ExitCode, result.Output));
        Assert.Contains(named, result.Errors);
    }

    private static IEnumerable<double> Gaps(List<Trial> trials) =>
        trials
            .Zip(trials.Skip(1))
            .Where(pair => pair.First.Block == pair.Second.Block)
            .Select(pair => Math.Round(pair.Second.Onset - pair.First.Onset - pair.First.Duration, 4));

    private static async Task<Expansion> ExpandAsync(string name, int seed = 7, params string[] more)
    {
        var result = await Cli.SucceedAsync(["protocol", name, "--seed", $"{seed}", "--json", .. more]);
        return result.Json.Deserialize<Expansion>(JsonSerializerOptions.Web)!;
    }

    private sealed record Expansion(double Seconds, int SelfPacedPages, List<Trial> Trials);

    private sealed record Trial(
        double Onset,
        double Duration,
        string Condition,
        int Block,
        string? Text,
        List<Item> Stimuli
    );

    private sealed record Item(double Onset, double Duration, bool Target);
}
