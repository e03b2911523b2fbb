using NirsLab.Analysis.Events;
using NirsLab.Devices.Instruments;
using NirsLab.Lab.Live;
using NirsLab.Storage.Sessions;

namespace NirsLab.Benchmarks.Load;

/// <summary>
/// Measures a server, in a separate process, under hybrid rigs with a decoder each and viewers of whom every tenth has
/// stalled.
/// </summary>
/// <param name="pageCount">Live pages to keep open besides, for what their status panels cost.</param>
internal sealed class ServerLoad(int rigCount, int viewerCount, double minutes, int pageCount)
{
    // Each rig takes two of LSL's 32 ports.
    public const int MaxRigs = 16;

    private const double MaxCores = 1;
    private const double MaxMegabytes = 600;
    private const double MaxLatencyMs = 50;
    private const double MaxGrowthMegabytesPerMinute = 2;
    private const double MinDecidedShare = 0.99;
    private const int MinSecondsToFitGrowth = 120;

    // Until then the viewers' history is still filling.
    private const int SettledMinute = 5;

    // The decoder has a whole window by then.
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(15);

    // Viewers take turns to watch no raw stream, the light, the EEG and the filtered EEG.
    private static readonly int?[] RawStreams = [null, 0, 1, 2];

    private readonly Targets _targets = new();

    public async Task<int> RunAsync()
    {
        var senders = Enumerable.Range(0, rigCount).Select(StartSenders).ToList();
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
            Parallel.ForEach(senders.SelectMany(rig => rig), sender => sender.Dispose());
        }
    }

    private static Sender[] StartSenders(int rig) =>
        [Sender.Start(HybridRig.Light, seed: 2 * rig), Sender.Start(HybridRig.Eeg, seed: (2 * rig) + 1)];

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
    /// Reads each rig's session once it has stopped growing. A server that has fallen behind thus gets the time to
    /// store what it holds, and late is not taken for lost.
    /// </summary>
    private static async Task<List<SessionReader>> OpenOnceStoredAsync(ServedLab lab)
    {
        var store = new SessionStore(lab.Folder);
        var previousSeconds = 0.0;
        while (true)
        {
            var sessions = await store.ListAsync(catalog => catalog.Sessions.Where(session => session.RigId != null));
            var storedSeconds = sessions.Sum(session => session.Seconds);
            if (storedSeconds == previousSeconds)
            {
                var inRigOrder = lab.Rigs.Select(rig => sessions.Single(session => session.RigId == rig.Id));
                return [.. inRigOrder.Select(session => store.Open(session))];
            }

            previousSeconds = storedSeconds;
            await Task.Delay(1500);
        }
    }

    /// <summary>Returns the server's resident megabytes at each second until a time on the host's clock.</summary>
    private static async Task<List<double>> SampleMemoryAsync(ProductProcess server, double untilSeconds)
    {
        var megabytes = new List<double>();
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        while (HostClock.NowSeconds < untilSeconds && await timer.WaitForNextTickAsync())
        {
            megabytes.Add(server.ResidentMegabytes);
        }

        return megabytes;
    }

    /// <summary>Counts the sliding decisions that chose a class in the last seconds of a session.</summary>
    private static int CountDecisions(SessionReader reader, Recording recording, double seconds)
    {
        var fromSeconds = recording.Main.EndSeconds - seconds;
        var choices = reader.DecoderDecisions().Where(decision => decision is { IsSliding: true, Choice: not null });
        return choices.Count(decision => decision.Seconds > fromSeconds);
    }

    private static void PrintAlarms(List<SessionReader> readers, List<Recording> recordings)
    {
        var alarms = new List<AlarmEvent>();
        foreach (var (reader, recording) in readers.Zip(recordings))
        {
            var endSeconds = recording.Main.EndSeconds;
            alarms.AddRange(reader.Events().OfType<AlarmEvent>().Where(alarm => alarm.OnsetSeconds < endSeconds));
        }

        foreach (var (message, count) in alarms.CountBy(alarm => alarm.Message))
        {
            Console.WriteLine($"       Alarm, {count} times: {message}");
        }
    }

    private Viewer CreateViewer(ServedLab lab, int number)
    {
        var rig = number % rigCount;
        var numberAtRig = number / rigCount;
        return new Viewer(lab.Rigs[rig].Id, RawStreams[(number + numberAtRig) % RawStreams.Length]);
    }

    private async Task MeasureAsync(ServedLab lab, List<Sender[]> senders, string cookie)
    {
        var viewers = Enumerable.Range(0, viewerCount).Select(number => CreateViewer(lab, number)).ToList();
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
        var fromSeconds = HostClock.NowSeconds;
        var cpu = new CpuMeter(lab.Server);
        var megabytes = await SampleMemoryAsync(lab.Server, untilSeconds: fromSeconds + (60 * minutes));
        var toSeconds = HostClock.NowSeconds;
        var cpuUse = cpu.Measure();
        var peakMegabytes = lab.Server.PeakMegabytes;

        // The last measured sample's interval must still be completed.
        await Task.Delay(200);
        foreach (var sender in senders.SelectMany(rig => rig))
        {
            sender.Stop();
        }

        var readers = await OpenOnceStoredAsync(lab);
        await stop.CancelAsync();
        await watching;

        var recordings = readers.ConvertAll(reader => reader.ReadRecording());
        CheckSamples(senders, recordings);
        CheckDecoders(readers, recordings, toSeconds - fromSeconds);
        PrintAlarms(readers, recordings);
        foreach (var reader in readers)
        {
            reader.Dispose();
        }

        _targets.Check(cpuUse.ServerCores < MaxCores, $"The server took {cpuUse.ServerCores:0.00} of a core.");
        CheckMemory(peakMegabytes, megabytes);
        for (var device = 0; device < senders[0].Length; device++)
        {
            CheckLatency(senders[0][device].Stream, LatenciesOf(device));
        }

        CheckDrops(reading, stalled);
        Console.WriteLine(cpuUse.Description);

        Latencies LatenciesOf(int device)
        {
            var latencies = new Latencies();
            for (var rig = 0; rig < rigCount; rig++)
            {
                var sender = senders[rig][device];
                var storedSeconds = sender.StreamIn(recordings[rig])?.TimesSeconds ?? [];
                var rigViewers = reading.FindAll(viewer => viewer.RigId == lab.Rigs[rig].Id);
                foreach (var receipts in rigViewers.SelectMany(viewer => viewer.TracesOf(sender.Stream)))
                {
                    latencies.Add(sender, storedSeconds, receipts, fromSeconds, toSeconds);
                }
            }

            return latencies;
        }
    }

    private void CheckDrops(List<Viewer> reading, List<Viewer> stalled)
    {
        var readingDrops = reading.Sum(viewer => viewer.Drops);
        var stalledDrops = stalled.Sum(viewer => viewer.Drops);
        _targets.Check(
            readingDrops == 0,
            $"The server cut off reading viewers {readingDrops} times, and stalled ones {stalledDrops} times."
        );
    }

    private void CheckSamples(List<Sender[]> senders, List<Recording> recordings)
    {
        var streams = new List<(Sender Sender, RecordedStream? Stored)>();
        foreach (var (rigSenders, recording) in senders.Zip(recordings))
        {
            streams.AddRange(rigSenders.Select(sender => (sender, sender.StreamIn(recording))));
        }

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
        var minDecided = readers
            .Zip(recordings, (reader, recording) => CountDecisions(reader, recording, seconds))
            .Min();
        var due = (int)(seconds / LiveSessionSetup.SlidingStepSeconds);
        _targets.Check(
            minDecided >= (MinDecidedShare * due) - 1,
            $"Each rig's decoder made at least {minDecided} of {due} sliding decisions."
        );
    }

    private void CheckMemory(double peakMegabytes, List<double> megabytesEachSecond)
    {
        var eachMinute = megabytesEachSecond.Chunk(60).Select(minute => $"{minute.Average():0}");
        _targets.Check(
            peakMegabytes < MaxMegabytes,
            $"Its resident memory peaked at {peakMegabytes:0} MB. By the minute: {string.Join(", ", eachMinute)}."
        );

        var settled = megabytesEachSecond.Skip(60 * SettledMinute).ToArray();
        if (settled.Length < MinSecondsToFitGrowth)
        {
            return;
        }

        var timesMinutes = settled.Select((_, second) => second / 60.0).ToArray();
        var (_, growth) = MathNet.Numerics.Fit.Line(timesMinutes, settled);
        _targets.Check(
            growth < MaxGrowthMegabytesPerMinute,
            $"After minute {SettledMinute} it changed by {growth:+0.0;-0.0} MB a minute."
        );
    }

    private void CheckLatency(StreamInfo stream, Latencies latencies)
    {
        if (latencies.Count == 0)
        {
            Console.WriteLine($"       {stream.Name}: no viewer watched it.");
            return;
        }

        _targets.Check(
            latencies.QuantileMs(0.99) < MaxLatencyMs,
            $"{stream.Name}, from sender to viewer: median {latencies.QuantileMs(0.5):0.0} ms, 99% within "
                + $"{latencies.QuantileMs(0.99):0.0} ms, worst {latencies.QuantileMs(1):0} ms."
        );
    }
}
