using NirsLab.Analysis.Responses;

namespace NirsLab.Analysis.Groups;

/// <summary>The mean response of each long pair to one condition, in a session or a subject, at times that all instruments share.</summary>
internal sealed class ConditionResponse
{
    private const double FirstSeconds = -5;
    private const double StepSeconds = 0.25;

    private readonly Dictionary<HemoglobinKey, (double[] Curve, double Mean)> _channels;

    private ConditionResponse(
        Dictionary<HemoglobinKey, (double[] Curve, double Mean)> channels,
        int trialCount,
        int leftOutCount,
        double durationSeconds
    )
    {
        _channels = channels;
        TrialCount = trialCount;
        LeftOutCount = leftOutCount;
        DurationSeconds = durationSeconds;
    }

    public int TrialCount { get; }

    /// <summary>Trials that do not fit in their recording or span a gap.</summary>
    public int LeftOutCount { get; }

    public double DurationSeconds { get; }

    public IEnumerable<OptodePair> Pairs => _channels.Keys.Select(key => key.Pair).Distinct();

    /// <param name="masked">The names of pairs to leave out.</param>
    public static ConditionResponse Of(
        RecordedStream hemoglobin,
        Montage montage,
        IReadOnlyList<Marker> trials,
        IReadOnlySet<string> masked
    )
    {
        var average = BlockAverage.Of(hemoglobin, trials);
        var channels =
            from pair in montage.LongOrAll(hemoglobin.Info.Pairs())
            where average.TrialCount > 0 && !masked.Contains($"{pair}")
            from chromophore in new[] { Chromophore.Hbo, Chromophore.Hbr }
            let mean = average.MeanResponse(pair, chromophore)
            where double.IsFinite(mean)
            select (new HemoglobinKey(pair, chromophore), (OnSharedTimes(average.Curve([pair], chromophore)), mean));
        return new ConditionResponse(
            channels.ToDictionary(),
            average.TrialCount,
            average.LeftOutCount,
            average.DurationSeconds
        );
    }

    /// <summary>One subject's sessions, each weighted by its trials. A pair comes from the sessions that have it.</summary>
    public static ConditionResponse Pool(IReadOnlyList<ConditionResponse> sessions)
    {
        var channels = sessions
            .SelectMany(
                session => session._channels,
                (session, channel) =>
                    (channel.Key, channel.Value.Curve, channel.Value.Mean, Weight: (double)session.TrialCount)
            )
            .GroupBy(part => part.Key)
            .ToDictionary(
                parts => parts.Key,
                parts =>
                    (
                        MeanCurve([.. parts.Select(part => (part.Curve, part.Weight))]),
                        WeightedMean(parts.Select(part => (part.Mean, part.Weight)))
                    )
            );
        return new ConditionResponse(
            channels,
            sessions.Sum(session => session.TrialCount),
            sessions.Sum(session => session.LeftOutCount),
            WeightedMean(sessions.Select(session => (session.DurationSeconds, (double)session.TrialCount)))
        );
    }

    /// <summary>The mean over the response window, or NaN if no such pair is in use.</summary>
    /// <param name="pair">Null for the mean of the long pairs.</param>
    public double Mean(OptodePair? pair, Chromophore chromophore) =>
        WeightedMean(Channels(pair, chromophore).Select(channel => (channel.Mean, 1.0)));

    /// <summary>Empty if no such pair is in use.</summary>
    internal double[] Curve(OptodePair? pair, Chromophore chromophore) =>
        MeanCurve([.. Channels(pair, chromophore).Select(channel => (channel.Curve, 1.0))]);

    internal static double TimeOf(int index) => FirstSeconds + (index * StepSeconds);

    private static double[] OnSharedTimes(ResponseCurve curve)
    {
        var times = curve.TimesSeconds;
        return
        [
            .. Enumerable
                .Range(0, (int)((times[^1] - FirstSeconds) / StepSeconds) + 1)
                .Select(index =>
                {
                    var place =
                        times.Length < 2
                            ? 0
                            : Math.Clamp((TimeOf(index) - times[0]) / (times[1] - times[0]), 0, times.Length - 1);
                    return double.Lerp(curve.Mean[(int)place], curve.Mean[(int)Math.Ceiling(place)], place % 1);
                }),
        ];
    }

    private static double[] MeanCurve(List<(double[] Curve, double Weight)> parts) =>
        [
            .. Enumerable
                .Range(0, parts.Count == 0 ? 0 : parts.Min(part => part.Curve.Length))
                .Select(index => WeightedMean(parts.Select(part => (part.Curve[index], part.Weight)))),
        ];

    private static double WeightedMean(IEnumerable<(double Value, double Weight)> parts)
    {
        var sum = 0.0;
        var weights = 0.0;
        foreach (var (value, weight) in parts.Where(part => double.IsFinite(part.Value)))
        {
            sum = sum + (value * weight);
            weights = weights + weight;
        }

        return sum / weights;
    }

    private IEnumerable<(double[] Curve, double Mean)> Channels(OptodePair? pair, Chromophore chromophore) =>
        _channels
            .Where(channel => channel.Key.Chromophore == chromophore && (pair is null || channel.Key.Pair == pair))
            .Select(channel => channel.Value);
}
