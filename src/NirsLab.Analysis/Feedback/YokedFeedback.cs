using NirsLab.Analysis.Detectors.Comparison;

namespace NirsLab.Analysis.Feedback;

/// <summary>
/// Replays the true feedback of another session, the donor, as a sham. Each trial is aligned with this session's cue.
/// </summary>
public sealed class YokedFeedback(IReadOnlyList<FeedbackSample> samples, IReadOnlyList<Marker> cues)
{
    private const double ToleranceSeconds = 1e-6;

    private readonly List<FeedbackSample> _samples = [.. samples.Where(sample => sample.True is not null)];
    private double[]? _times;

    /// <summary>How many levels each sample has; 0 when there is nothing to replay.</summary>
    public int Width => _samples.Count == 0 ? 0 : _samples[0].True!.Count;

    /// <summary>Returns the levels to show at a time of this session.</summary>
    /// <param name="cuesSoFar">This session's cues, up to that time.</param>
    internal IReadOnlyList<double> At(double seconds, IReadOnlyList<Marker> cuesSoFar)
    {
        _times ??= [.. _samples.Select(sample => sample.Seconds)];
        var donorCues = cues.Where(cue => cue.OnsetSeconds < _times[^1]).ToList();
        if (cuesSoFar is [.., var latest] && donorCues.Count > 0)
        {
            var sameLabel = donorCues.FindAll(cue => cue.Label == latest.Label);
            var candidates = sameLabel.Count > 0 ? sameLabel : donorCues;
            var earlierTrials = cuesSoFar.Count(cue => cue.Label == latest.Label) - 1;
            var donorCue = candidates[earlierTrials % candidates.Count];
            seconds += donorCue.OnsetSeconds - latest.OnsetSeconds;
        }

        // Past its end the donor's feedback plays backwards, since a level that stood still would give the sham away.
        var span = Math.Max(_times[^1] - _times[0], 1);
        var inRoundTrip = Math.Abs(seconds - _times[0]) % (2 * span);
        var donorSeconds = _times[0] + span - Math.Abs(inRoundTrip - span);
        var index = ScoredWindow.CountBefore(_times, donorSeconds - ToleranceSeconds);
        return _samples[Math.Min(index, _samples.Count - 1)].True!;
    }
}
