using NirsLab.Analysis.Responses;
using NirsLab.Signal;

namespace NirsLab.Analysis.Groups;

/// <summary>
/// The mean response of each long pair to one condition, in a session or a subject, at times that all instruments
/// share.
/// </summary>
public sealed class ConditionResponse
{
    private const double FirstSeconds = -5;
    private const double StepSeconds = 0.25;

    private readonly Dictionary<HemoglobinKey, ChannelResponse> _channels;

    private ConditionResponse(
        Dictionary<HemoglobinKey, ChannelResponse> channels,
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

    /// <summary>The number of trials that do not fit in their recording or span a gap.</summary>
    public int LeftOutCount { get; }

    public double DurationSeconds { get; }

    public IEnumerable<OptodePair> Pairs => _channels.Keys.Select(key => key.Pair).Distinct();

    /// <summary>Averages one session's trials.</summary>
    /// <param name="masked">The names of pairs to leave out.</param>
    public static ConditionResponse Of(
        RecordedStream hemoglobin,
        Montage montage,
        IReadOnlyList<Marker> trials,
        IReadOnlySet<string> masked
    )
    {
        var average = BlockAverage.Of(hemoglobin, trials);
        var channels = new Dictionary<HemoglobinKey, ChannelResponse>();
        foreach (var pair in montage.LongOrAll(hemoglobin.Info.Pairs()))
        {
            if (average.TrialCount == 0 || masked.Contains($"{pair}"))
            {
                continue;
            }

            foreach (var chromophore in new[] { Chromophore.Hbo, Chromophore.Hbr })
            {
                var mean = average.MeanResponse(pair, chromophore);
                if (double.IsFinite(mean))
                {
                    var curve = OnSharedTimes(average.Curve([pair], chromophore));
                    channels.Add(new HemoglobinKey(pair, chromophore), new ChannelResponse(curve, mean));
                }
            }
        }

        return new ConditionResponse(channels, average.TrialCount, average.LeftOutCount, average.DurationSeconds);
    }

    /// <summary>
    /// Pools one subject's sessions, each weighted by its trials. A pair comes from the sessions that have it.
    /// </summary>
    public static ConditionResponse Pool(IReadOnlyList<ConditionResponse> sessions)
    {
        var channels = new Dictionary<HemoglobinKey, ChannelResponse>();
        foreach (var key in sessions.SelectMany(session => session._channels.Keys).Distinct())
        {
            var parts = sessions
                .Where(session => session._channels.ContainsKey(key))
                .Select(session => (Channel: session._channels[key], Weight: (double)session.TrialCount))
                .ToList();
            var curve = MeanCurve(parts.ConvertAll(part => (part.Channel.Curve, part.Weight)));
            var mean = WeightedMean(parts.Select(part => (part.Channel.Mean, part.Weight)));
            channels.Add(key, new ChannelResponse(curve, mean));
        }

        return new ConditionResponse(
            channels,
            sessions.Sum(session => session.TrialCount),
            sessions.Sum(session => session.LeftOutCount),
            WeightedMean(sessions.Select(session => (session.DurationSeconds, (double)session.TrialCount)))
        );
    }

    /// <summary>Returns the mean over the response window, or NaN if no such pair is in use.</summary>
    /// <param name="pair">Null for the mean of the long pairs.</param>
    public double Mean(OptodePair? pair, Chromophore chromophore) =>
        WeightedMean(Channels(pair, chromophore).Select(channel => (channel.Mean, 1.0)));

    /// <summary>Returns the mean curve, which is empty if no such pair is in use.</summary>
    internal double[] Curve(OptodePair? pair, Chromophore chromophore) =>
        MeanCurve([.. Channels(pair, chromophore).Select(channel => (channel.Curve, 1.0))]);

    internal static double TimeOf(int index) => FirstSeconds + (index * StepSeconds);

    /// <summary>Interpolates a curve onto the times that all instruments share.</summary>
    private static double[] OnSharedTimes(ResponseCurve curve)
    {
        var times = curve.TimesSeconds;
        var values = new double[(int)((times[^1] - FirstSeconds) / StepSeconds) + 1];
        for (var index = 0; index < values.Length; index++)
        {
            var fractionalIndex = 0.0;
            if (times.Length > 1)
            {
                var steps = (TimeOf(index) - times[0]) / (times[1] - times[0]);
                fractionalIndex = Math.Clamp(steps, 0, times.Length - 1);
            }

            var before = curve.Mean[(int)fractionalIndex];
            var after = curve.Mean[(int)Math.Ceiling(fractionalIndex)];
            values[index] = double.Lerp(before, after, fractionalIndex % 1);
        }

        return values;
    }

    /// <summary>Returns the weighted mean of curves, over the times that all of them have.</summary>
    private static double[] MeanCurve(List<(double[] Curve, double Weight)> parts)
    {
        var length = parts.Count == 0 ? 0 : parts.Min(part => part.Curve.Length);
        var mean = new double[length];
        for (var index = 0; index < length; index++)
        {
            mean[index] = WeightedMean(parts.Select(part => (part.Curve[index], part.Weight)));
        }

        return mean;
    }

    private static double WeightedMean(IEnumerable<(double Value, double Weight)> parts)
    {
        var sum = 0.0;
        var weights = 0.0;
        foreach (var (value, weight) in parts.Where(part => double.IsFinite(part.Value)))
        {
            sum += (value * weight);
            weights += weight;
        }

        return sum / weights;
    }

    private IEnumerable<ChannelResponse> Channels(OptodePair? pair, Chromophore chromophore) =>
        _channels
            .Where(channel => channel.Key.Chromophore == chromophore && (pair is null || channel.Key.Pair == pair))
            .Select(channel => channel.Value);

    /// <summary>One channel's curve on the shared times, and its mean over the response window.</summary>
    private sealed record ChannelResponse(double[] Curve, double Mean);
}
