using NirsLab.Acquisition.Feed;
using NirsLab.Acquisition.Processing;
using NirsLab.Acquisition.Publishing;
using NirsLab.Analysis.Feedback;
using NirsLab.Protocols.Design;
using NirsLab.Signal;
using NirsLab.Signal.Spectra;

namespace NirsLab.Acquisition;

// This part holds the views of a session's signals, and the operator's channel masks.
public sealed partial class LiveSession
{
    private const int MaxGlmConditions = 12;

    /// <summary>Returns the quality of the optical stream and of each EEG stream, where the session has them.</summary>
    public IReadOnlyList<QualityStatus> Quality() => [.. _processor.Qualities.Select(quality => quality.Status())];

    /// <summary>Returns what the trained decoder has decided so far, or null if there is no decoder.</summary>
    public DecoderStatus? Decoding() => _processor.Decoder?.Status;

    /// <summary>
    /// Scores the decisions of the four-circle feedback display against the cues. Returns null for other feedback, or
    /// if it is concealed.
    /// </summary>
    public AwarenessReport? Awareness()
    {
        if (Plan.Feedback is null || Plan.Feedback.IsConcealed)
        {
            return null;
        }

        var design = Plan.Feedback.Setup.Design;
        if (design.Display != FeedbackDisplay.Circles)
        {
            return null;
        }

        return _feedback?.Awareness(design, CuesUntil(Seconds));
    }

    /// <summary>Returns the computing time that each live stage takes.</summary>
    public IReadOnlyList<(bool IsEeg, StageLoad Load)> StageLoads()
    {
        var loads = new List<(bool IsEeg, StageLoad Load)>();
        foreach (var stream in _processor.Streams)
        {
            var isEeg = stream == _processor.Eeg;
            loads.AddRange(stream.Loads().Select(load => (isEeg, load)));
        }

        return loads;
    }

    /// <summary>Returns a view of each of a site's channels, or none until its first window is full.</summary>
    public IReadOnlyList<ChannelView> Inspect(string site)
    {
        var views = new List<ChannelView>();
        foreach (var quality in _processor.Qualities)
        {
            var rateHz = quality.RateHz;
            foreach (var (channel, values) in quality.WindowOf(site) ?? [])
            {
                // Two half-overlapping segments of this length fill the window.
                var segmentLength = values.Length * 2 / 3;
                var spectrum = Welch.Of(values, rateHz, segmentLength);
                views.Add(new ChannelView(LiveFeed.RowOf(channel).Part, channel.Unit, rateHz, values, spectrum));
            }
        }

        return views;
    }

    /// <summary>Masks or unmasks a site, whatever its quality.</summary>
    /// <param name="masked">Null lets the site's quality decide again.</param>
    public void Override(Person person, string site, bool? masked)
    {
        lock (_controls)
        {
            RequireControls(person);
            if (!TryOverride(site, masked, person.Name))
            {
                throw new InputException($"There is no channel {site}.");
            }
        }
    }

    private bool TryOverride(string site, bool? masked, string author)
    {
        foreach (var quality in _processor.Qualities)
        {
            if (quality.TryOverride(site, masked, author))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Returns the GLM for the live t-map, or null if there are no cues or no hemoglobin to fit.</summary>
    private LiveGlm? CreateGlm(ProcessingChain chain)
    {
        if (_cues is null || _processor.Optical?.History is null)
        {
            return null;
        }

        var conditions = Plan.TrialLabels(_devices).Distinct().ToList();
        if (conditions.Count is 0 or > MaxGlmConditions)
        {
            return null;
        }

        var pipeline = chain.For(_devices.Streams, _processor.Optical.StreamIndex)!;
        return new LiveGlm(_processor.Optical, pipeline, _devices.Montage, conditions, CuesUntil);
    }

    private void PublishOverLsl(LslPublisher publisher)
    {
        if (Plan.Publishing is null)
        {
            // The rig's last session may have left outlets open.
            publisher.Dispose();
            return;
        }

        bool HasScreen() => _screen?.IsConnected == true;

        try
        {
            var publish = publisher.Publish(Plan.Publishing, _processor, _devices.Montage, _clock, HasScreen);

            // The alarm is raised on another thread, since the event log is locked while it tells its listener.
            _eventLog.Written = IsolatedListener.Of(publish, error => Task.Run(() => RaiseLslAlarm(publisher, error)));
        }
        catch (InputException error)
        {
            RaiseLslAlarm(publisher, error);
        }
    }

    private void RaiseLslAlarm(LslPublisher publisher, Exception error) =>
        _alarms.Raise(
            AlarmKind.LslPublishing,
            publisher,
            $"Not all is published over LSL. {Causes.Sentence(error)}",
            error
        );

    /// <summary>Carries the masks that the operator set in a preview of the same subject into this session.</summary>
    private void KeepOverridesOf(LiveSession? previous)
    {
        if (previous is not { IsPreview: true } || previous.Plan.SubjectId != Plan.SubjectId)
        {
            return;
        }

        var states = previous.Quality().SelectMany(quality => quality.Sites);
        foreach (var state in states.Where(state => state.Override is not null))
        {
            TryOverride(state.Site.Name, state.Override, previous.Controller.Name);
        }
    }
}
