using NirsLab.Acquisition.Processing;
using NirsLab.Devices.Instruments;
using NirsLab.Devices.Lsl;

namespace NirsLab.Acquisition.Publishing;

/// <param name="Prefix">Starts the name of each of its streams.</param>
internal sealed record LslPublishing(string Prefix, LslScope Scope);

/// <summary>A rig's LSL outlets. They outlast a run, so that a recorder that was set up during the preview misses nothing of the session.</summary>
internal sealed class LslPublisher : IDisposable
{
    private List<LslOutlet> _outlets = [];
    private LslScope _scope = LslScope.Machine;

    /// <summary>Returns what to call with each of the run's events.</summary>
    /// <param name="hasScreen">Whether a cue's measured onset is worth waiting for.</param>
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

        var before = _outlets;
        _outlets = [];
        _scope = publishing.Scope;
        var originSeconds = HostClock.OriginOf(clock);
        double OnHost(double seconds) => originSeconds + (seconds / clock.Speed);
        LslOutlet Outlet(LslInfo info)
        {
            _outlets.Add(before.Find(outlet => LslDescription.Alike(outlet.Info, info)) ?? new LslOutlet(info, _scope));
            return _outlets[^1];
        }

        try
        {
            foreach (var lane in processor.Lanes.Where(lane => lane.History is not null))
            {
                var signal = Outlet(
                    LslDescription.Of(
                        $"{publishing.Prefix} {(lane == processor.Eeg ? "EEG" : "Hemoglobin")}",
                        lane.History!.Stream,
                        montage
                    )
                );
                lane.Listen(block => signal.Push(block, OnHost));
            }

            if (processor.Decoder is { Use.Decoder.Design.Classes: var classes } decoder)
            {
                var decisions = Outlet(LslDescription.OfMarkers($"{publishing.Prefix} Decisions"));
                var probabilities = Outlet(
                    LslDescription.Of($"{publishing.Prefix} Probabilities", decoder.Probabilities.Stream, montage)
                );
                decoder.Decided += decision =>
                {
                    if (decision.IsSliding == decoder.Use.StepSeconds.HasValue)
                    {
                        decisions.Push(
                            decision.Choice is { } choice ? classes[choice].Name : "abstain",
                            OnHost(decision.Seconds)
                        );
                        probabilities.Push(
                            new SampleBlock(
                                [decision.Seconds],
                                [.. decision.Probabilities ?? classes.Select(_ => double.NaN)],
                                classes.Count
                            ),
                            OnHost
                        );
                    }
                };
            }

            var markers = Outlet(LslDescription.OfMarkers($"{publishing.Prefix} Markers"));
            var sent = new HashSet<Guid>();
            return entry =>
            {
                if (
                    entry.AsMarker() is { } marker
                    && !(entry is CueEvent { Measured: false, NotShown: false } && hasScreen())
                    && sent.Add(entry.Id)
                )
                {
                    markers.Push(marker.Label, OnHost(marker.OnsetSeconds));
                }
            };
        }
        finally
        {
            before.Except(_outlets).ToList().ForEach(outlet => Task.Run(outlet.Dispose));
        }
    }

    public void Dispose()
    {
        _outlets.ForEach(outlet => outlet.Dispose());
        _outlets = [];
    }
}
