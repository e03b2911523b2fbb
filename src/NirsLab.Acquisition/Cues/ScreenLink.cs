using System.Collections.Concurrent;
using NirsLab.Protocols.Files;

namespace NirsLab.Acquisition.Cues;

/// <summary>All that passes between a rig and its subject screen.</summary>
internal sealed class ScreenLink(TimeProvider time)
{
    // A lost network closes no socket, so only missing beats show it.
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan Outage = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan LoadPatience = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);

    private readonly ConcurrentDictionary<string, (ScreenBeat Beat, long Heard)> _windows = new();
    private readonly Latest<Programme> _programme = new(new([]));
    private readonly Latest<FeedbackFrame> _feedback = new(FeedbackFrame.Neutral);
    private long? _lastHeard;

    /// <summary>The screen's state, or null when none is connected. Of several windows, a visible one counts.</summary>
    public ScreenBeat? State =>
        _windows
            .Values.Where(window => time.GetElapsedTime(window.Heard) < Silence)
            .Select(window => window.Beat)
            .OrderByDescending(beat => beat.Visible)
            .ThenByDescending(beat => beat.SoundOn)
            .FirstOrDefault();

    public bool IsConnected => State is not null;

    internal Action<IReadOnlyList<ScreenReport>>? Listener { get; set; }

    public void Beat(string window, ScreenBeat beat) =>
        _windows[window] = (beat, (_lastHeard = time.GetTimestamp()).Value);

    public void Leave(string window) => _windows.TryRemove(window, out _);

    public void Report(IReadOnlyList<ScreenReport> reports) => Listener?.Invoke(reports);

    /// <summary>A screen may fetch only what its rig is about to show.</summary>
    public bool MayFetch(string hash) => _programme.Value.Media.Contains(hash);

    /// <summary>The programme now, and after each change.</summary>
    public IAsyncEnumerable<Programme> FollowAsync(CancellationToken cancellation) =>
        _programme.FollowAsync(cancellation);

    public IAsyncEnumerable<FeedbackFrame> FollowFeedbackAsync(CancellationToken cancellation) =>
        _feedback.FollowAsync(cancellation);

    internal void Feed(FeedbackFrame frame) => _feedback.Change(_ => frame);

    /// <summary>Returns the programme's revision.</summary>
    internal int Show(Programme programme, SessionClock? clock = null) =>
        _programme
            .Change(before =>
                programme with
                {
                    Revision = before.Revision + 1,
                    OriginMs = time.Milliseconds(clock?.OriginTimestamp ?? 0),
                    Speed = clock?.Speed ?? 1,
                }
            )
            .Revision;

    /// <summary>Waits until a connected screen holds every image and sound, so that none is fetched while it should be showing.</summary>
    internal async Task LoadAsync(IReadOnlyList<MediaRef> media)
    {
        Feed(FeedbackFrame.Neutral);
        var revision = Show(new Programme([]) { Media = [.. media.Select(file => file.Hash)] });
        var began = time.GetTimestamp();
        while (media.Count > 0 && State is { } state && !(state.Revision == revision && state.Loaded))
        {
            var failed = state.Revision == revision ? media.FirstOrDefault(file => file.Hash == state.Failed) : null;
            if (failed is not null || time.GetElapsedTime(began) > LoadPatience)
            {
                Show(new Programme([]));
                throw new InputException(
                    failed is null
                        ? "The subject screen has not loaded the protocol's images and sounds within a minute. Check its network."
                        : $"The subject screen cannot load {failed.Name}. Check its network, or upload the file again in another format."
                );
            }

            await Task.Delay(PollInterval);
        }
    }

    /// <summary>Clears the screen, and waits for its last reports. One that has just dropped off the network gets time to return.</summary>
    internal async Task ClearAsync(bool awaitReports, Task hurry)
    {
        var revision = Show(new Programme([]));
        var began = time.GetTimestamp();
        while (
            awaitReports
            && !hurry.IsCompleted
            && !(State is { Unsent: 0 } state && state.Revision == revision)
            && _lastHeard is { } heard
            && time.GetElapsedTime(Math.Min(heard, began)) < Outage
        )
        {
            await Task.Delay(PollInterval);
        }

        Listener = null;
    }
}
