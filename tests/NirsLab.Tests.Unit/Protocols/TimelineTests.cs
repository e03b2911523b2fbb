using NirsLab.Protocols;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Tests.Unit.Protocols;

/// <summary>Checks timelines that come from a seed or from a recording's markers.</summary>
public sealed class TimelineTests
{
    [Fact]
    public void A_block_protocol_is_balanced_jittered_and_decided_by_its_seed()
    {
        var protocol = BuiltInProtocols.Named("left-right-hand");
        var timeline = protocol.Expand(7);
        var rests = timeline
            .Periods.Skip(1)
            .Where(period => period.Kind == PeriodKind.Rest)
            .Select(period => period.DurationSeconds)
            .ToList();

        Assert.Equal([8, 8], timeline.Trials().CountBy(trial => trial.Label).Select(count => count.Value));
        Assert.All(rests, seconds => Assert.InRange(seconds, 15, 30));
        Assert.Equal(16, rests.Distinct().Count());
        Assert.Equal(timeline.Trials(), protocol.Expand(7).Trials());
        Assert.NotEqual(
            timeline.Trials().Select(trial => trial.Label),
            protocol.Expand(8).Trials().Select(trial => trial.Label)
        );
    }

    [Fact]
    public void The_generator_gives_the_published_SplitMix64_sequence()
    {
        var random = new SeededRandom(1234567);

        Assert.Equal(
            [6457827717110365317, 3203168211198807973, 9817491932198370423],
            new[] { random.NextBits(), random.NextBits(), random.NextBits() }
        );
    }

    [Fact]
    public void Markers_become_cues_at_their_own_onsets()
    {
        Marker[] markers =
        [
            new(-2, 1, "before"),
            new(3, 0, "instant"),
            new(10, 8, "long"),
            new(12, 20, "overlapping"),
            new(99, 1, "after"),
        ];

        var timeline = Timeline.FromMarkers(markers, 20);

        Assert.Equal(
            [new Marker(3, 1, "instant"), new Marker(10, 2, "long"), new Marker(12, 8, "overlapping")],
            timeline.Trials()
        );
        Assert.Equal(20, timeline.DurationSeconds);
    }
}
