using NirsLab.Storage;
using NirsLab.Storage.Catalog;
using NirsLab.Storage.Sessions;
using NirsLab.Tests.Support;

namespace NirsLab.Benchmarks.Load;

/// <summary>What became of one session of <see cref="MixedFaults"/>.</summary>
/// <param name="UncountedSeconds">
/// The time that the session ran, less what it stored and what it counts as missing.
/// </param>
/// <param name="Harm">What is wrong with the session besides, or null if nothing is.</param>
internal sealed record FaultOutcome(
    IReadOnlyList<string> Faults,
    double MissingSeconds,
    double UncountedSeconds,
    string? Harm
)
{
    public override string ToString() =>
        $"{string.Join(", ", Faults)}: {MissingSeconds:0.00} s missing, {UncountedSeconds:0.00} s uncounted. {Harm}";
}

/// <summary>One <c>nirslab record</c> of light and EEG over LSL, with the faults that a seed gives it.</summary>
internal sealed class FaultySession(LabFolder folder, int seed) : IDisposable
{
    /// <summary>
    /// A stream's end may lack a second without being counted, and the running time is noted every 0.1 s.
    /// </summary>
    public const double ToleranceSeconds = 1.25;

    private const string Announcement = "Recording session ";
    private const double FaultShare = 0.35;
    private const double MaxFaultDelaySeconds = 3;
    private const int LimitSeconds = 9;

    private static readonly StreamInfo SmallEeg = HybridRig.Eeg with
    {
        RateHz = 250,
        Channels = [.. HybridRig.Eeg.Channels.Take(8)],
    };

    private readonly Random _random = new(seed);
    private readonly Sender[] _senders = [Sender.Start(HybridRig.Light, seed), Sender.Start(SmallEeg, seed / 2)];
    private readonly List<string> _faults = [];
    private ProductProcess _process = null!;
    private string _id = "";
    private DateTime? _killedUtc;
    private DateTime _startedUtc;
    private double _ranSeconds;
    private double _earlySeconds;

    private string FilePath => new SessionStore(folder).FilePath(_id);

    /// <summary>Starts recording, and completes once the first samples are stored.</summary>
    public async Task StartAsync()
    {
        var devices = _senders.Select(sender => $"lsl:{sender.Name}");
        _process = ProductProcess.Start([
            "record",
            "--data",
            folder.Root,
            "--seconds",
            $"{LimitSeconds}",
            "--source",
            .. devices,
        ]);
        await _process.WaitUntilAsync(() => _process.FindLine(Announcement) is not null);
        _id = _process.FindLine(Announcement)![Announcement.Length..].Split('.')[0];
        _startedUtc = DateTime.UtcNow - TimeSpan.FromSeconds(RunningTimeFile.Read(FilePath));
    }

    /// <summary>Loses a device or kills the recorder, as the seed has it, and completes when the time is up.</summary>
    public async Task RunAsync()
    {
        if (Suffers("lost device"))
        {
            await Task.Delay(FaultDelay());
            _senders[_random.Next(_senders.Length)].Stop();
        }

        if (Suffers("kill"))
        {
            await Task.Delay(FaultDelay());
            Kill();
            return;
        }

        var timeLeft = _startedUtc.AddSeconds(LimitSeconds) - DateTime.UtcNow;
        await Task.Delay(timeLeft > TimeSpan.Zero ? timeLeft : TimeSpan.Zero);
    }

    public async Task EndAsync(bool kills)
    {
        if (kills)
        {
            Kill();
        }

        await _process.WaitForExitAsync();
        foreach (var sender in _senders)
        {
            sender.Stop();
        }
    }

    /// <summary>Zeroes a page of the session's file or cuts its end off, as the seed has it.</summary>
    public void DamageFile()
    {
        var streams = ReadStreams();
        _ranSeconds = RanSeconds(streams);
        _earlySeconds = streams.Select(stream => -stream.TimesSeconds[0]).Append(0).Max();
        if (!Suffers("damaged file"))
        {
            return;
        }

        // Opening the file folds its log in, so that the damage falls on pages that count.
        DatabaseCheck.IsSound(FilePath);
        var page = 1 + (long)(_random.NextDouble() * FileDamage.PageCount(FilePath));
        if (_random.Next(4) == 0)
        {
            FileDamage.Truncate(FilePath, page);
        }
        else
        {
            FileDamage.ZeroPage(FilePath, page);
        }
    }

    public async Task<FaultOutcome> JudgeAsync(bool wasDiskFull)
    {
        List<string> faults = wasDiskFull ? [.. _faults, "full disk"] : _faults;
        faults = [.. faults.DefaultIfEmpty("no fault")];
        var store = new SessionStore(folder);
        var listed = await store.ListAsync(catalog => catalog.Sessions.Where(session => session.Id == _id));
        if (listed is not [{ State: not SessionState.Running, MissingSeconds: { } missingSeconds }])
        {
            return new FaultOutcome(faults, 0, 0, "It is not listed as ended.");
        }

        var streams = ReadStreams();
        var isAsSent = _senders.All(sender => streams.Where(sender.Sends).All(sender.SentAllOf));
        var lackingSeconds = _senders.Max(sender => LackingSeconds(streams.SingleOrDefault(sender.Sends)));
        // When nothing can be read, the catalog's length is counted as missing, with the samples from before second 0.
        var uncountedSeconds = lackingSeconds - missingSeconds;
        if (streams.Count == 0 && uncountedSeconds < 0)
        {
            uncountedSeconds = Math.Min(0, uncountedSeconds + _earlySeconds);
        }

        return new FaultOutcome(
            faults,
            missingSeconds,
            uncountedSeconds,
            isAsSent ? null : "It holds a sample that was not sent."
        );
    }

    public void Dispose()
    {
        _process?.Dispose();
        foreach (var sender in _senders)
        {
            sender.Dispose();
        }
    }

    private double LackingSeconds(RecordedStream? stream)
    {
        if (stream is null)
        {
            return _ranSeconds;
        }

        // An instrument's first samples come before the session's second 0.
        var dueSeconds = _ranSeconds - Math.Min(0, stream.TimesSeconds[0]);
        return dueSeconds - (stream.TimesSeconds.Length / stream.Info.RateHz);
    }

    private IReadOnlyList<RecordedStream> ReadStreams()
    {
        try
        {
            using var reader = new SessionReader(_id, FilePath, Layer.None);
            return reader.ReadRecording().Streams;
        }
        catch (InputException)
        {
            // No sample can be read, so all of the session must be counted as missing.
            return [];
        }
    }

    /// <summary>Returns how long the session ran after its second 0, by this process's own clock.</summary>
    private double RanSeconds(IReadOnlyList<RecordedStream> streams)
    {
        // The time limit counts from the first sample.
        var firstSeconds = streams.Select(stream => stream.TimesSeconds[0]).DefaultIfEmpty().Min();
        var limitSeconds = LimitSeconds + Math.Min(0, firstSeconds);
        return _killedUtc is { } killedUtc
            ? Math.Min(limitSeconds, (killedUtc - _startedUtc).TotalSeconds)
            : limitSeconds;
    }

    private bool Suffers(string fault)
    {
        var suffers = _random.NextDouble() < FaultShare;
        if (suffers)
        {
            _faults.Add(fault);
        }

        return suffers;
    }

    private TimeSpan FaultDelay() => TimeSpan.FromSeconds(MaxFaultDelaySeconds * _random.NextDouble());

    private void Kill()
    {
        _killedUtc ??= DateTime.UtcNow;
        _process.Kill();
    }
}
