using NirsLab.Analysis.Detectors.Comparison;

namespace NirsLab.Analysis.Feedback;

/// <summary>Another session's true feedback, replayed trial by trial so that it keeps step with this session's cues.</summary>
internal sealed class YokedFeedback(IReadOnlyList<FeedbackSample> samples, IReadOnlyList<Marker> cues)
{
    private readonly List<FeedbackSample> _samples = [.. samples.Where(sample => sample.True is not null)];
    private double[]? _times;

    /// <summary>How many levels each sample has; 0 when there is nothing to replay.</summary>
    public int Width => _samples.Count == 0 ? 0 : _samples[0].True!.Count;

    /// <param name="cuesSoFar">This session's, up to that time.</param>
    internal IReadOnlyList<double> At(double seconds, IReadOnlyList<Marker> cuesSoFar)
    {
        _times ??= [.. _samples.Select(sample => sample.Seconds)];
        var donors = cues.Where(cue => cue.OnsetSeconds < _times[^1]).ToList();
        if (cuesSoFar is [.., var latest] && donors.Count > 0)
        {
            var alike = donors.FindAll(cue => cue.Label == latest.Label) is [_, ..] same ? same : donors;
            seconds +=
                alike[(cuesSoFar.Count(cue => cue.Label == latest.Label) - 1) % alike.Count].OnsetSeconds
                - latest.OnsetSeconds;
        }

        // Past its end the donor runs backwards, since a level that stood still would give the sham away.
        var span = Math.Max(_times[^1] - _times[0], 1);
        var folded = _times[0] + span - Math.Abs((Math.Abs(seconds - _times[0]) % (2 * span)) - span);
        return _samples[Math.Min(ScoredWindow.CountBefore(_times, folded - 1e-6), _samples.Count - 1)].True!;
    }
}
