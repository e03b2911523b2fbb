using System.Collections.Concurrent;
using NirsLab.Protocols.Files;

namespace NirsLab.Acquisition.Cues;

/// <summary>Carries programmes and feedback from a rig to its subject screen, and reports back.</summary>
public sealed class ScreenLink(TimeProvider time)
{
    // A network failure closes no socket, so it shows only in that the screen's heartbeats stop.
    private static readonly TimeSpan MaxSilence = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan MaxOutage = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan LoadTimeout = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);

    private readonly ConcurrentDictionary<string, (ScreenBeat Beat, long Heard)> _windows = new();
    private readonly ObservableValue<Programme> _programme = new(Programme.Empty);
    private readonly ObservableValue<FeedbackFrame> _feedback = new(FeedbackFrame.Neutral);
    private long? _lastHeard;

    /// <summary>
    /// This is the screen's state, or null when none is connected. If several windows are open, a visible one is
    /// preferred.
    /// </summary>
    public ScreenBeat? State =>
        _windows
            .Values.Where(window => time.GetElapsedTime(window.Heard) < MaxSilence)
            .Select(window => window.Beat)
            .OrderByDescending(beat => beat.Visible)
            .ThenByDescending(beat => beat.SoundOn)
            .FirstOrDefault();

    public bool IsConnected => State is not null;

    internal Action<IReadOnlyList<ScreenReport>>? Listener { get; set; }

    /// <summary>Notes the state that one of the screen's browser windows sends every second.</summary>
    public void Beat(string window, ScreenBeat beat)
    {
        var now = time.GetTimestamp();
        _lastHeard = now;
        _windows[window] = (beat, now);
    }

    public void Leave(string window) => _windows.TryRemove(window, out _);

    public void Report(IReadOnlyList<ScreenReport> reports) => Listener?.Invoke(reports);

    /// <summary>
    /// Returns whether the rig is about to show an image or sound, since a screen may fetch no others.
    /// </summary>
    public bool MayFetch(string hash) => _programme.Value.Media.Contains(hash);

    /// <summary>Yields the programme now, and again after each change.</summary>
    public IAsyncEnumerable<Programme> FollowAsync(CancellationToken cancellation) =>
        _programme.FollowAsync(cancellation);

    public IAsyncEnumerable<FeedbackFrame> FollowFeedbackAsync(CancellationToken cancellation) =>
        _feedback.FollowAsync(cancellation);

    internal void Feed(FeedbackFrame frame) => _feedback.Change(_ => frame);

    /// <summary>Sends a programme to the screen, and returns the revision that it was given.</summary>
    internal int Show(Programme programme, SessionClock? clock = null)
    {
        var timed = programme with
        {
            OriginMs = time.Milliseconds(clock?.OriginTimestamp ?? 0),
            Speed = clock?.Speed ?? 1,
        };
        var sent = _programme.Change(before => timed with { Revision = before.Revision + 1 });
        return sent.Revision;
    }

    /// <summary>
    /// Waits until a connected screen holds every image and sound, so that none is fetched while it should be showing.
    /// </summary>
    internal async Task LoadAsync(IReadOnlyList<MediaRef> media)
    {
        Feed(FeedbackFrame.Neutral);
        var revision = Show(Programme.Empty with { Media = [.. media.Select(file => file.Hash)] });
        var began = time.GetTimestamp();
        while (media.Count > 0 && State is { } state)
        {
            var isCurrent = state.Revision == revision;
            if (isCurrent && state.Loaded)
            {
                return;
            }

            var failed = media.FirstOrDefault(file => file.Hash == state.Failed);
            if (isCurrent && failed is not null)
            {
                Show(Programme.Empty);
                throw new InputException(
                    $"The subject screen cannot load {failed.Name}. "
                        + "Check its network, or upload the file again in another format."
                );
            }

            if (time.GetElapsedTime(began) > LoadTimeout)
            {
                Show(Programme.Empty);
                throw new InputException(
                    "The subject screen has not loaded the protocol's images and sounds within a minute. "
                        + "Check its network."
                );
            }

            await Task.Delay(PollInterval);
        }
    }

    /// <summary>
    /// Clears the screen, and waits for its last reports. A screen that has just lost the network gets time to
    /// reconnect.
    /// </summary>
    internal async Task ClearAsync(bool awaitReports, Task stopWaiting)
    {
        var revision = Show(Programme.Empty);
        var began = time.GetTimestamp();
        while (awaitReports && !stopWaiting.IsCompleted && !HasReportedAll(revision) && MayStillReport(began))
        {
            await Task.Delay(PollInterval);
        }

        Listener = null;
    }

    private bool HasReportedAll(int revision) => State is { Unsent: 0 } state && state.Revision == revision;

    /// <summary>Returns whether both the screen's silence and this wait are still shorter than the limit.</summary>
    private bool MayStillReport(long waitBegan) =>
        _lastHeard is { } heard && time.GetElapsedTime(Math.Min(heard, waitBegan)) < MaxOutage;
}
