using NirsLab.Analysis.Events;
using NirsLab.Devices.Instruments;
using NirsLab.Lab.Live;
using NirsLab.Storage.Sessions;

namespace NirsLab.Benchmarks.Load;

/// <summary>
/// Hybrid rigs with a decoder each, and viewers of whom every tenth has stalled, on a server in a process of its own.
/// </summary>
/// <param name="pageCount">Live pages to keep open besides, for what their status panels cost.</param>
internal sealed class ServerLoad(int rigCount, int viewerCount, double minutes, int pageCount)
{
    // Each takes two of LSL's 32 ports.
    public const int MostRigs = 16;

    private const double MostCores = 1,
        MostMegabytes = 600,
        MostLatencyMs = 50,
        MostGrowthMegabytesPerMinute = 2,
        LeastDecidedShare = 0.99;

    // Until then the viewers' history is still filling.
    private const int SettledMinute = 5;

    // The decoder has a whole window by then.
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(15);
    private static readonly int?[] Views = [null, 0, 1, 2];

    private readonly Targets _targets = new();

    public async Task<int> RunAsync()
    {
        List<Sender[]> senders =
        [
            .. Enumerable
                .Range(0, rigCount)
                .Select(rig => new Sender[] { new(HybridRig.Light, 2 * rig), new(HybridRig.Eeg, (2 * rig) + 1) }),
        ];
        try
        {
            using var lab = new ServedLab();
            await lab.StartAsync(senders, (services, caller, studyId) =>
                HybridStudy.FurnishAsync(services, caller, studyId, minutes)
            );
            var cookie = await StartSessionsAsync(lab);
            await using var pages = pageCount == 0 ? null : await OperatorBrowser.SignInAsync(lab);
            for (var page = 0; page < pageCount; page++)
            {
                await pages!.OpenWithoutSignalsAsync(lab.Rigs[page % rigCount].Id);
            }

            await MeasureAsync(lab, senders, cookie);
            return _targets.ExitCode;
        }
        finally
        {
            Parallel.ForEach(senders.SelectMany(own => own), sender => sender.Dispose());
        }
    }

    private static async Task<string> StartSessionsAsync(ServedLab lab)
    {
        await using var person = await OperatorBrowser.SignInAsync(lab);
        foreach (var rig in lab.Rigs)
        {
            await person.StartSessionAsync(rig, HybridStudy.ProtocolName, HybridStudy.DecoderName);
        }

        return await person.CookieAsync();
    }

    /// <summary>
    /// A server that has fallen behind gets the time to store what it holds, so that late is not taken for lost.
    /// </summary>
    private static async Task<List<SessionReader>> OpenOnceStoredAsync(ServedLab lab)
    {
        var store = new SessionStore(lab.Folder);
        for (var before = 0.0; ; await Task.Delay(1500))
        {
            var sessions = await store.ListAsync(catalog => catalog.Sessions.Where(session => session.RigId != null));
            if (before == (before = sessions.Sum(session => session.Seconds)))
            {
                return [.. lab.Rigs.Select(rig => store.Open(sessions.Single(session => session.RigId == rig.Id)))];
            }
        }
    }

    private async Task MeasureAsync(ServedLab lab, List<Sender[]> senders, string cookie)
    {
        List<Viewer> viewers =
        [
            .. Enumerable
                .Range(0, viewerCount)
                .Select(number => new Viewer(
                    lab.Rigs[number % rigCount].Id,
                    Views[(number + (number / rigCount)) % Views.Length]
                )),
        ];
        var stalled = viewers[..(viewerCount / 10)];
        var reading = viewers[stalled.Count..];
        using var stop = new CancellationTokenSource();
        var watching = Task.WhenAll(
            viewers.Select(viewer => viewer.WatchAsync(lab.Address, cookie, stalled.Contains(viewer), stop.Token))
        );
        await lab.Server.WaitUntilAsync(() => watching.IsFaulted || reading.TrueForAll(viewer => viewer.HasFrames));
        await Task.Delay(WarmUp);

        Console.WriteLine(
            $"{rigCount} rigs, {viewerCount} viewers of which {stalled.Count} do not read, {pageCount} open "
                + $"pages, {minutes} min."
        );
        var from = HostClock.NowSeconds;
        var cpu = new CpuMeter(lab.Server);
        var megabytes = new List<double>();
        using (var seconds = new PeriodicTimer(TimeSpan.FromSeconds(1)))
        {
            while (HostClock.NowSeconds < from + (60 * minutes) && await seconds.WaitForNextTickAsync())
            {
                megabytes.Add(lab.Server.ResidentMegabytes);
            }
        }

        var (to, (cores, others), peak) = (HostClock.NowSeconds, cpu.Since(), lab.Server.PeakMegabytes);

        // The last measured sample's interval must still be completed.
        await Task.Delay(200);
        senders.ForEach(own => Array.ForEach(own, sender => sender.Stop()));
        var readers = await OpenOnceStoredAsync(lab);
        await stop.CancelAsync();
        await watching;

        var recordings = readers.ConvertAll(reader => reader.ReadRecording());
        CheckSamples(senders, recordings);
        CheckDecoders(readers, recordings, to - from);
        readers.ForEach(reader => reader.Dispose());
        _targets.Check(cores < MostCores, $"The server took {cores:0.00} of a core.");
        CheckMemory(peak, megabytes);
        for (var device = 0; device < senders[0].Length; device++)
        {
            var latencies = new Latencies();
            foreach (var (rig, sender) in senders.Select(own => own[device]).Index())
            {
                foreach (
                    var receipts in reading
                        .Where(viewer => viewer.RigId == lab.Rigs[rig].Id)
                        .SelectMany(viewer => viewer.TracesOf(sender.Stream))
                )
                {
                    latencies.Add(sender, sender.StreamIn(recordings[rig])?.TimesSeconds ?? [], receipts, from, to);
                }
            }

            CheckLatency(senders[0][device].Stream, latencies);
        }

        _targets.Check(
            reading.Sum(viewer => viewer.Drops) == 0,
            $"The server cut off reading viewers {reading.Sum(viewer => viewer.Drops)} times, and stalled "
                + $"ones {stalled.Sum(viewer => viewer.Drops)} times."
        );
        Console.WriteLine(others);
    }

    private void CheckSamples(List<Sender[]> senders, List<Recording> recordings)
    {
        var streams = senders
            .Zip(recordings)
            .SelectMany(rig => rig.First, (rig, sender) => (Sender: sender, Stored: sender.StreamIn(rig.Second)))
            .ToList();
        var sent = streams.Sum(stream => stream.Sender.SentCount);
        var stored = streams.Sum(stream => stream.Stored?.TimesSeconds.Length ?? 0);
        var exact = streams
            .AsParallel()
            .Count(stream => stream.Stored is not null && stream.Sender.BeganWith(stream.Stored));
        _targets.Check(
            stored == sent && exact == streams.Count,
            $"{stored:N0} of {sent:N0} samples are stored, and {exact} of {streams.Count} streams bit for bit."
        );
    }

    private void CheckDecoders(List<SessionReader> readers, List<Recording> recordings, double seconds)
    {
        var fewest = readers
            .Zip(recordings)
            .Min(rig =>
                rig.First.DecoderDecisions()
                    .Count(decision =>
                        decision is { IsSliding: true, Choice: not null }
                        && decision.Seconds > rig.Second.Main.EndSeconds - seconds
                    )
            );
        var due = (int)(seconds / LiveSessionSetup.SlidingStepSeconds);
        _targets.Check(
            fewest >= (LeastDecidedShare * due) - 1,
            $"Each rig's decoder made at least {fewest} of {due} sliding decisions."
        );
        foreach (
            var alarm in readers
                .Zip(recordings)
                .SelectMany(rig =>
                    rig.First.Events()
                        .OfType<AlarmEvent>()
                        .Where(alarm => alarm.OnsetSeconds < rig.Second.Main.EndSeconds)
                )
                .CountBy(alarm => alarm.Message)
        )
        {
            Console.WriteLine($"       Alarm, {alarm.Value} times: {alarm.Key}");
        }
    }

    private void CheckMemory(double peak, List<double> eachSecond)
    {
        _targets.Check(
            peak < MostMegabytes,
            $"Its resident memory peaked at {peak:0} MB. By the minute: "
                + $"{string.Join(", ", eachSecond.Chunk(60).Select(minute => $"{minute.Average():0}"))}."
        );
        if (eachSecond.Skip(60 * SettledMinute).ToArray() is { Length: >= 120 } settled)
        {
            var growth = MathNet.Numerics.Fit.Line([.. settled.Select((_, second) => second / 60.0)], settled).B;
            _targets.Check(
                growth < MostGrowthMegabytesPerMinute,
                $"After minute {SettledMinute} it changed by {growth:+0.0;-0.0} MB a minute."
            );
        }
    }

    private void CheckLatency(StreamInfo stream, Latencies latencies)
    {
        if (latencies.Count == 0)
        {
            Console.WriteLine($"       {stream.Name}: no viewer watched it.");
            return;
        }

        _targets.Check(
            latencies.QuantileMs(0.99) < MostLatencyMs,
            $"{stream.Name}, from sender to viewer: median {latencies.QuantileMs(0.5):0.0} ms, 99% within "
                + $"{latencies.QuantileMs(0.99):0.0} ms, worst {latencies.QuantileMs(1):0} ms."
        );
    }
}
