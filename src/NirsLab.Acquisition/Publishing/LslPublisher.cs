using NirsLab.Acquisition.Processing;
using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Events;
using NirsLab.Devices.Instruments;
using NirsLab.Devices.Lsl;

namespace NirsLab.Acquisition.Publishing;

/// <summary>
/// Holds a rig's LSL outlets. They stay open between sessions, so that a receiver that connected during the preview
/// misses nothing of the session.
/// </summary>
internal sealed class LslPublisher : IDisposable
{
    private List<LslOutlet> _outlets = [];
    private List<LslOutlet> _previousOutlets = [];
    private LslScope _scope = LslScope.Machine;

    /// <summary>
    /// Publishes a session's processed signals and decisions. Returns what to call with each of its events, so that
    /// markers are published too.
    /// </summary>
    /// <param name="hasScreen">
    /// Returns whether a subject screen is connected. If so, a cue is published only when the screen has reported its
    /// onset, or has failed to.
    /// </param>
    public Action<SessionEvent> Publish(
        LslPublishing publishing,
        Processor processor,
        Montage montage,
        SessionClock clock,
        Func<bool> hasScreen
    )
    {
        if (_scope.IsNetwork != publishing.Scope.IsNetwork || !_scope.Hosts.SequenceEqual(publishing.Scope.Hosts))
        {
            Dispose();
        }

        _previousOutlets = _outlets;
        _outlets = [];
        _scope = publishing.Scope;
        var originSeconds = HostClock.OriginOf(clock);
        double ToHostSeconds(double seconds) => originSeconds + (seconds / clock.Speed);

        try
        {
            PublishSignals(publishing.Prefix, processor, montage, ToHostSeconds);
            if (processor.Decoder is { } decoder)
            {
                PublishDecisions(publishing.Prefix, processor, decoder, montage, ToHostSeconds);
            }

            return PublishMarkers(publishing.Prefix, hasScreen, ToHostSeconds);
        }
        finally
        {
            // Closing an outlet waits for its receivers, which must not delay the session's start.
            foreach (var unused in _previousOutlets.Except(_outlets))
            {
                _ = Task.Run(unused.Dispose);
            }

            _previousOutlets = [];
        }
    }

    /// <summary>Closes all outlets. The publisher can be used again afterwards.</summary>
    public void Dispose()
    {
        foreach (var outlet in _outlets)
        {
            outlet.Dispose();
        }

        _outlets = [];
    }

    private void PublishSignals(string prefix, Processor processor, Montage montage, Func<double, double> toHostSeconds)
    {
        foreach (var stream in processor.Streams)
        {
            if (stream.History is null)
            {
                continue;
            }

            var kind = stream == processor.Eeg ? "EEG" : "Hemoglobin";
            var outlet = OutletFor(LslDescription.Of($"{prefix} {kind}", stream.History.Stream, montage));
            void Push(SampleBlock block) => outlet.Push(block, toHostSeconds);
            stream.Listen(processor.Isolated<SampleBlock>($"{kind} is no longer published over LSL", Push));
        }
    }

    private void PublishDecisions(
        string prefix,
        Processor processor,
        LiveDecoder decoder,
        Montage montage,
        Func<double, double> toHostSeconds
    )
    {
        var classes = decoder.Setup.Decoder.Design.Classes;
        var decisions = OutletFor(LslDescription.OfMarkers($"{prefix} Decisions"));
        var probabilities = OutletFor(
            LslDescription.Of($"{prefix} Probabilities", decoder.Probabilities.Stream, montage)
        );
        void Push(DecoderDecision decision)
        {
            if (decoder.IsShown(decision))
            {
                var label = decision.Choice is { } choice ? classes[choice].Name : "abstain";
                decisions.Push(label, toHostSeconds(decision.Seconds));
                probabilities.Push(decoder.ProbabilitiesOf(decision), toHostSeconds);
            }
        }

        decoder.Decided += processor.Isolated<DecoderDecision>("Decisions are no longer published over LSL", Push);
    }

    private Action<SessionEvent> PublishMarkers(string prefix, Func<bool> hasScreen, Func<double, double> toHostSeconds)
    {
        var outlet = OutletFor(LslDescription.OfMarkers($"{prefix} Markers"));
        var sentIds = new HashSet<Guid>();
        return entry =>
        {
            var awaitsMeasuredOnset = entry is CueEvent { Measured: false, NotShown: false } && hasScreen();
            if (awaitsMeasuredOnset || entry.AsMarker() is not { } marker)
            {
                return;
            }

            var isFirstTime = sentIds.Add(entry.Id);
            if (isFirstTime)
            {
                outlet.Push(marker.Label, toHostSeconds(marker.OnsetSeconds));
            }
        };
    }

    /// <summary>Takes over the last session's outlet for the same stream, or else opens a new one.</summary>
    private LslOutlet OutletFor(LslInfo info)
    {
        var outlet = _previousOutlets.Find(earlier => LslDescription.Alike(earlier.Info, info))
            ?? LslOutlet.Open(info, _scope);
        _outlets.Add(outlet);
        return outlet;
    }
}
