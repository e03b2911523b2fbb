using NirsLab.Acquisition.Cues;
using NirsLab.Acquisition.Feed;
using NirsLab.Acquisition.Processing;
using NirsLab.Acquisition.Publishing;
using NirsLab.Analysis.Feedback;
using NirsLab.Protocols.Design;
using NirsLab.Signal;
using NirsLab.Signal.Spectra;

namespace NirsLab.Acquisition;

/// <summary>One channel's latest raw window and its spectrum.</summary>
public sealed record ChannelView(string Part, string Unit, double RateHz, double[] Values, Spectrum Spectrum);

public sealed partial class Run
{
    private const int MostModelledConditions = 12;

    /// <summary>Of the optical stream and the EEG, for those that there are.</summary>
    internal IReadOnlyList<QualityStatus> Quality() => [.. _processor.Lanes.Select(lane => lane.Quality.Status())];

    /// <summary>Null without a trained decoder.</summary>
    internal DecoderStatus? Decoding() => _processor.Decoder?.Status;

    /// <summary>Null unless the four circles run, unconcealed.</summary>
    internal AwarenessReport? Awareness() =>
        Plan.Feedback is { IsConcealed: false, Use.Design: { Display: FeedbackDisplay.Circles } design }
            ? _feedback?.Awareness(design, CuesUntil(Seconds))
            : null;

    internal IReadOnlyList<(bool IsEeg, StageLoad Load)> StageLoads() =>
        [.. _processor.Lanes.SelectMany(lane => lane.Loads(), (lane, load) => (lane == _processor.Eeg, load))];

    /// <summary>Empty until the site's first window is full.</summary>
    internal IReadOnlyList<ChannelView> Inspect(string site) =>
        [
            .. from lane in _processor.Lanes
            let rateHz = _devices.Streams[lane.Stream].RateHz
            from channel in lane.Quality.WindowOf(site) ?? []
            select new ChannelView(
                LiveFeed.RowOf(channel.Channel).Part,
                channel.Channel.Unit,
                rateHz,
                channel.Values,
                Welch.Of(channel.Values, rateHz, channel.Values.Length * 2 / 3)
            ),
        ];

    /// <param name="masked">Null to go by its quality again.</param>
    internal void Override(Person person, string site, bool? masked)
    {
        lock (_controls)
        {
            RequireControls(person);
            if (!_processor.Lanes.Any(lane => lane.Quality.Override(site, masked, person.Name)))
            {
                throw new InputException($"There is no channel {site}.");
            }
        }
    }

    private LiveModel? StartModel() =>
        (
            Plan.Protocol?.Conditions.Select(condition => condition.Name)
            ?? _devices.KnownMarkers?.Select(marker => marker.Label)
            ?? []
        )
            .Distinct()
            .ToList()
            is { Count: > 0 and <= MostModelledConditions } conditions
        && _conductor is not null
        && _processor.Optical is { History: not null } lane
            ? new LiveModel(lane, _devices.Montage, conditions, CuesUntil)
            : null;

    private void Publish(LslPublisher? publisher, ScreenLink? screen)
    {
        try
        {
            if (Plan.Publishing is null)
            {
                publisher?.Dispose();
            }

            _journal.Written = Plan.Publishing is null
                ? null
                : publisher?.Publish(Plan.Publishing, _processor, _devices.Montage, _clock, () =>
                    screen?.IsConnected == true
                );
        }
        catch (InputException error)
        {
            _alarms.Raise(publisher!, $"Not all is published over LSL. {error.Message}", error);
        }
    }

    /// <summary>What the operator decided in the preview holds in the session that follows it.</summary>
    private void KeepOverridesOf(Run? preview)
    {
        if (preview is { IsPreview: true } && preview.Plan.SubjectId == Plan.SubjectId)
        {
            foreach (
                var state in preview
                    .Quality()
                    .SelectMany(quality => quality.Sites)
                    .Where(state => state.Override is not null)
            )
            {
                _ = _processor.Lanes.Any(lane =>
                    lane.Quality.Override(state.Site.Name, state.Override, preview.Controller.Name)
                );
            }
        }
    }
}
