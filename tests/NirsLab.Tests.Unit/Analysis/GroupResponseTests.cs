using NirsLab.Analysis.Groups;

namespace NirsLab.Tests.Unit.Analysis;

/// <summary>Checks how responses are pooled over sessions and tested over subjects.</summary>
public sealed class GroupResponseTests
{
    private static readonly OptodePair Active = new(1, 1);
    private static readonly OptodePair Idle = new(2, 1);

    [Fact]
    public void A_subject_pools_sessions_by_their_trials_and_without_masked_pairs()
    {
        var subject = ConditionResponse.Pool([
            Session(1, idle: 7, trials: 3),
            Session(5, idle: 100, trials: 1, masked: $"{Idle}"),
        ]);

        Assert.Equal(4, subject.TrialCount);
        Assert.Equal(2, subject.Mean(Active, Chromophore.Hbo), 9);
        Assert.Equal(7, subject.Mean(Idle, Chromophore.Hbo), 9);
        Assert.Equal(4.5, subject.Mean(null, Chromophore.Hbo), 9);
    }

    [Fact]
    public void A_strong_responder_counts_no_more_than_a_weak_one_whatever_the_rate()
    {
        var alone = GrandAverage.Of([Session(3)], Active);
        var group = GrandAverage.Of(
            [Session(1), Session(2, rateHz: 8), Session(-500), Session(9, masked: $"{Active}")],
            Active
        );
        var plateau = Array.IndexOf(group.Hbo.TimesSeconds, 8);
        var height = alone.Hbo.Mean[plateau];

        Assert.Equal(1, alone.Hbo.Mean.Concat(alone.Hbr.Mean).Sum(value => value * value), 9);
        Assert.Equal(-0.25, alone.Hbr.Mean[plateau] / height, 9);
        Assert.True(double.IsNaN(alone.Hbo.Upper[plateau]));

        // The heights are 1, 1 and -1: a mean of 1/3, a standard error of 2/3, and t(2) is 4.3027 at 97.5%.
        Assert.Equal(3, group.SubjectCount);
        Assert.Equal(1.0 / 3, group.Hbo.Mean[plateau] / height, 6);
        Assert.Equal((1.0 / 3) + (4.3027 * 2 / 3), group.Hbo.Upper[plateau] / height, 3);
    }

    [Fact]
    public void The_map_tests_subjects_and_corrects_over_its_pairs()
    {
        ConditionResponse[] subjects = [Session(4, idle: 1), Session(5, idle: -1, trials: 6), Session(6, idle: 0.5)];

        var map = GroupMap.Of(subjects, Chromophore.Hbo);
        var difference = GroupMap.OfDifference([.. subjects.Select(subject => (subject, Session(3)))], Chromophore.Hbo);

        Assert.Equal(
            [(Active, 3, true), (Idle, 3, false)],
            map.Select(test => (test.Pair, test.Effect.Count, test.IsDiscovery))
        );
        Assert.Equal(5 * Math.Sqrt(3), map[0].Test.Statistic, 6);
        Assert.Equal(2 * (1 - Math.Sqrt(75.0 / 77)), map[0].QValue, 6);
        Assert.Equal(2 * Math.Sqrt(3), difference[0].Test.Statistic, 6);
    }

    /// <summary>
    /// Returns a session in which HbO stands at the given height from 2 s to 15 s after each cue, and HbR falls by a
    /// quarter of it.
    /// </summary>
    private static ConditionResponse Session(
        double active,
        double idle = 0,
        int trials = 2,
        double rateHz = 4,
        string masked = ""
    )
    {
        HemoglobinKey[] keys =
        [
            new(Active, Chromophore.Hbo),
            new(Active, Chromophore.Hbr),
            new(Idle, Chromophore.Hbo),
            new(Idle, Chromophore.Hbr),
        ];
        double[] heights = [active, -active / 4, idle, -idle / 4];
        double[] times =
        [
            .. Enumerable.Range(0, (int)(((40 * trials) + 10) * rateHz)).Select(sample => sample / rateHz),
        ];
        static bool IsResponding(double time) => (time - 10) % 40 is >= 2 and <= 15;
        var values = times.SelectMany(time => heights.Select(height => IsResponding(time) ? height : 0));
        var samples = new SampleBlock(times, [.. values], keys.Length);
        var info = new StreamInfo(
            "Hemoglobin",
            StreamKind.Hemoglobin,
            rateHz,
            [.. keys.Select(key => new Channel(key, Units.Micromolar))]
        );
        return ConditionResponse.Of(
            new RecordedStream(info, samples),
            Montage.Empty,
            [.. Enumerable.Range(0, trials).Select(trial => new Marker(10 + (40 * trial), 10, "task"))],
            new HashSet<string> { masked }
        );
    }
}
