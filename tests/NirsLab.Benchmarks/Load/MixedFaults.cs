using NirsLab.Storage;
using NirsLab.Tests.Support;
using NirsLab.Tests.Support.Lab;
using NirsLab.Web.Hosting;

namespace NirsLab.Benchmarks.Load;

/// <summary>
/// Records sessions five at a time into one lab, under seeded kills, lost devices, a full disk and damaged files. After
/// each round the server must start, and every sample that was sent must be stored or counted as missing.
/// </summary>
/// <param name="smallDisk">An empty folder on a disk of its own, which is filled to the last byte.</param>
internal sealed class MixedFaults(string smallDisk, int sessionCount, int seed)
{
    private const int SessionsPerRound = 5;
    private const int RoundsPerLab = 10;
    private const double FullDiskShare = 0.3;
    private const long MaxDiskBytes = 2_000_000_000;

    private readonly Random _random = new(seed);
    private readonly List<FaultOutcome> _outcomes = [];
    private int _failedStarts;

    private string BallastPath => Path.Combine(smallDisk, "ballast");

    public async Task<int> RunAsync()
    {
        if (!Directory.Exists(smallDisk) || new DriveInfo(smallDisk).TotalSize > MaxDiskBytes)
        {
            await Console.Error.WriteLineAsync(
                $"{smallDisk} must be a folder on a disk of 2 GB at most, which this fills."
            );
            return 2;
        }

        var roundCount = (sessionCount + SessionsPerRound - 1) / SessionsPerRound;
        foreach (var rounds in Enumerable.Range(0, roundCount).Chunk(RoundsPerLab))
        {
            var folder = new LabFolder(Path.Combine(smallDisk, $"lab-{Guid.NewGuid():N}"));
            await folder.PrepareAsync();
            foreach (var round in rounds)
            {
                await RunRoundAsync(folder, round);
            }

            Directory.Delete(folder.Root, recursive: true);
        }

        return Report();
    }

    private async Task RunRoundAsync(LabFolder folder, int round)
    {
        var isDiskFilled = _random.NextDouble() < FullDiskShare;
        var getsRoomAgain = _random.Next(2) == 0;
        var fillDelay = TimeSpan.FromSeconds(_random.NextDouble());
        var sessions = Enumerable
            .Range(0, SessionsPerRound)
            .Select(_ => new FaultySession(folder, _random.Next()))
            .ToList();
        try
        {
            await Task.WhenAll(sessions.Select(session => session.StartAsync()));
            var running = Task.WhenAll(sessions.Select(session => session.RunAsync()));
            if (isDiskFilled)
            {
                await Task.Delay(fillDelay);
                FillDisk();
            }

            await running;
            if (getsRoomAgain)
            {
                File.Delete(BallastPath);
            }

            // On a disk that stays full, the sessions cannot end by themselves, and the lab must start all the same.
            var staysFull = File.Exists(BallastPath);
            await Task.WhenAll(sessions.Select(session => session.EndAsync(kills: staysFull)));
            if (staysFull)
            {
                await StartLabAsync(folder);
                File.Delete(BallastPath);
            }

            foreach (var session in sessions)
            {
                session.DamageFile();
            }

            await StartLabAsync(folder);
            await Cli.RunAsync("verify", "--data", folder.Root);
            foreach (var session in sessions)
            {
                var outcome = await session.JudgeAsync(isDiskFilled);
                _outcomes.Add(outcome);
                Console.WriteLine($"{round + 1, 3}. {outcome}");
            }
        }
        finally
        {
            foreach (var session in sessions)
            {
                session.Dispose();
            }

            File.Delete(BallastPath);
        }
    }

    private void FillDisk()
    {
        using var ballast = new FileStream(
            BallastPath,
            FileMode.Create,
            FileAccess.Write,
            FileShare.None,
            bufferSize: 0
        );
        var megabyte = new byte[1 << 20];
        try
        {
            while (true)
            {
                ballast.Write(megabyte);
            }
        }
        catch (IOException error) when (DiskException.IsDiskFault(error))
        {
            // The disk is full now.
        }
    }

    private async Task StartLabAsync(LabFolder folder)
    {
        try
        {
            await using var server = await LabServer.StartAsync(
                ServerOptions.From(folder, TestLab.AnyFreePort, isDemo: false)
            );
            using var client = new HttpClient(new HttpClientHandler { UseProxy = false });
            await client.GetStringAsync(new Uri(server.Address, "/signin"));
        }
        catch (Exception error)
        {
            _failedStarts++;
            Console.WriteLine($"FAILED to start: {error.Message}");
        }
    }

    private int Report()
    {
        foreach (
            var fault in _outcomes
                .SelectMany(outcome => outcome.Faults)
                .CountBy(fault => fault)
                .OrderBy(fault => fault.Key)
        )
        {
            Console.WriteLine($"       {fault.Key}: {fault.Value} sessions");
        }

        var targets = new Targets();
        var harmedCount = _outcomes.Count(outcome => outcome.Harm is not null);
        var uncountedSeconds = _outcomes.Max(outcome => outcome.UncountedSeconds);
        var overstatedSeconds = -_outcomes.Min(outcome => outcome.UncountedSeconds);
        targets.Check(_failedStarts == 0, $"The lab failed to start {_failedStarts} times.");
        targets.Check(
            harmedCount == 0,
            $"Of {_outcomes.Count} sessions, {harmedCount} were unlisted or held a wrong sample."
        );
        targets.Check(
            uncountedSeconds <= FaultySession.ToleranceSeconds,
            $"Sent, but neither stored nor counted as missing: at worst {uncountedSeconds:0.00} s."
        );
        targets.Check(
            overstatedSeconds <= FaultySession.ToleranceSeconds,
            $"Counted as missing, but stored or never due: at worst {overstatedSeconds:0.00} s."
        );
        return targets.ExitCode;
    }
}
