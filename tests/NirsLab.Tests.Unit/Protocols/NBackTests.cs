using CsCheck;
using NirsLab.Protocols.Cues;
using NirsLab.Protocols.Scoring;
using NirsLab.Protocols.Timelines;
using NirsLab.Tests.Support.Samples;

namespace NirsLab.Tests.Unit.Protocols;

/// <summary>Checks the n-back tasks and their scores. Targets are worked out from what the subject sees.</summary>
public sealed class NBackTests
{
    // Every rate that a length allows, up to the one at which all that can be targets are.
    private static readonly Gen<(int N, int Length, double Rate, int Seed)> Series = Gen.Select(
        Gen.Int[0, 5],
        Gen.Int[1, 40],
        Gen.Int[0, 20],
        Gen.Int,
        (n, more, share, seed) => (n, n + more, share / 20.0 * more / (n + more), seed)
    );

    [Fact]
    public void Digit_targets_are_the_digits_that_match_and_come_at_their_rate() =>
        Series.Sample(
            (n, length, rate, seed) =>
            {
                var (instruction, stimuli) = Draw(new DigitNBackCue(n, length, TargetRate: rate), seed);
                var digits = stimuli.Select(stimulus => stimulus.Cue!.Text).ToList();
                bool IsTarget(string? digit, int place)
                {
                    if (n == 0)
                    {
                        return instruction.Detail == $"Target: {digit}";
                    }

                    return place >= n && digit == digits[place - n];
                }

                var targets = digits.Select(IsTarget).ToList();

                Assert.Equal(
                    targets.Select(target => (int)(target ? Side.Left : Side.Right)),
                    stimuli.Select(stimulus => stimulus.Expected)
                );
                AssertRate(targets, length, rate);
            },
            iter: 1000
        );

    [Fact]
    public void A_tile_is_a_target_once_its_colour_has_held_its_place() =>
        Series.Sample(
            (n, length, rate, seed) =>
            {
                var (instruction, stimuli) = Draw(new SpatialNBackCue(n, length, TargetRate: rate), seed);
                var rings = stimuli.Select(stimulus => stimulus.Cue!.Tiles!.ToList()).ToList();
                var places = rings.ConvertAll(ring => ring.IndexOf(instruction.Swatch!.Value));
                var targets = places
                    .Select(
                        (place, trial) =>
                            n > 0 && trial >= n && places[(trial - n)..trial].TrueForAll(earlier => earlier == place)
                    )
                    .ToList();

                Assert.All(rings, ring => Assert.Equal(Enum.GetValues<TileColour>(), ring.Order()));
                Assert.Equal(
                    rings.Select((ring, trial) => targets[trial] ? places[trial] : ring.IndexOf(TileColour.Dark)),
                    stimuli.Select(stimulus => stimulus.Expected)
                );
                AssertRate(targets, length, n == 0 ? 0 : rate);
            },
            iter: 1000
        );

    [Fact]
    public void A_rate_between_two_counts_holds_on_average()
    {
        static int TargetCount(int seed)
        {
            var (_, stimuli) = Draw(new SpatialNBackCue(2), seed);
            return stimuli.Count(stimulus => stimulus.Expected == stimulus.TargetAnswer);
        }

        Assert.Equal(4.5, Enumerable.Range(1, 2000).Average(TargetCount), 0.05);
    }

    [Fact]
    public void A_score_counts_hits_and_false_alarms_and_silence_is_no_false_alarm()
    {
        var score = Score.Of([
            .. Answers(0, 0, 4, 0.5),
            .. Answers(0, 1, 1),
            .. Answers(0, null, 1),
            .. Answers(1, 1, 11, 0.8),
            .. Answers(1, 0, 2),
            .. Answers(1, null, 1),
        ]);

        Assert.Equal(
            new Score(
                20,
                15,
                2,
                Targets: 6,
                Hits: 4,
                NonTargets: 14,
                FalseAlarms: 2,
                null,
                Points: (15 * 10) - (5 * 5)
            ),
            score with
            {
                MeanReactionSeconds = null,
            }
        );
        Assert.Equal(0.72, score.MeanReactionSeconds!.Value, 1e-12);

        // z(4.5 / 7) − z(2.5 / 15)
        Assert.Equal(0.366106 + 0.967422, score.DPrime!.Value, 1e-5);
    }

    [Fact]
    public void D_prime_is_finite_for_a_perfect_run_and_absent_without_targets()
    {
        // Twice z(19.5 / 20)
        Assert.Equal(2 * 1.959964, Score.Of([.. Answers(0, 0, 19), .. Answers(1, 1, 19)]).DPrime!.Value, 1e-5);
        Assert.Null(Score.Of([.. Answers(1, 1, 5)]).DPrime);
        Assert.Null(Score.Of([]).MeanReactionSeconds);
    }

    private static IEnumerable<Response> Answers(int expected, int? given, int count, double seconds = 1) =>
        Enumerable.Repeat(
            Response.To(
                new Stimulus(0, 1, 2, null, Answering.Side, expected) { TargetAnswer = 0, Points = new(10, -5) },
                given is { } key ? new Answer(key, seconds) : null
            ),
            count
        );

    private static void AssertRate(List<bool> targets, int length, double rate)
    {
        var wanted = Math.Round(rate * length, 9);
        Assert.Equal(length, targets.Count);
        Assert.InRange(targets.Count(target => target), Math.Floor(wanted), Math.Ceiling(wanted));
    }

    private static (Cue Instruction, IReadOnlyList<Stimulus> Stimuli) Draw(CueDesign cue, int seed)
    {
        var timeline = Designs.WithCue(cue).Expand(seed);
        return (
            timeline.Periods.Single(period => period.Kind == PeriodKind.Instruction).Cue,
            timeline.Tasks().Single().Stimuli
        );
    }
}
