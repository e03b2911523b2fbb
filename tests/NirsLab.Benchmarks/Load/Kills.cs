using System.Text.Json;
using NirsLab.Devices.Instruments;
using NirsLab.Formats;
using NirsLab.Storage;
using NirsLab.Storage.Catalog;
using NirsLab.Storage.Sessions;
using NirsLab.Web.Cli;

namespace NirsLab.Benchmarks.Load;

/// <summary>
/// Kills <c>nirslab record</c> at seeded times, and compares what each session kept with what its instruments had
/// sent.
/// </summary>
internal sealed class Kills(int count, int seed)
{
    private const double MaxLossSeconds = 0.5;
    private const string Announcement = "Recording session";

    // Each new folder's first kill falls in start-up, where the catalog is being created.
    private const int KillsPerFolder = 14;

    // The last phase is long enough for the file's first overview rows, and for checkpoints of its log.
    private static readonly Phase[] Phases =
    [
        new(Stage.Launched, 2),
        new(Stage.FileCreated, 0.3),
        new(Stage.Listed, 0.15),
        new(Stage.Stored, 0.3),
        new(Stage.Stored, 1),
        new(Stage.Stored, 4),
        new(Stage.Stored, 14),
    ];

    private readonly List<double> _losses = [];
    private int _beforeSession;
    private int _empty;
    private int _faults;
    private double _maxSetupSeconds;

    /// <summary>Says how far the recorder has got, in the order in which it gets there.</summary>
    private enum Stage
    {
        Launched,
        FileCreated,
        Listed,
        Stored,
    }

    public async Task<int> RunAsync()
    {
        var random = new Random(seed);
        var cpu = new CpuMeter(null);
        var scratch = Directory.CreateTempSubdirectory("nirslab-benchmark-");
        try
        {
            for (var kill = 0; kill < count; kill++)
            {
                var phase = Phases[kill % Phases.Length];
                var isHybrid = kill % 2 == 1;
                var delay = TimeSpan.FromSeconds(phase.MaxDelaySeconds * random.NextDouble());
                var rig = isHybrid ? "Hybrid" : "Light";
                Console.Write($"{kill + 1, 3}. {rig}, {delay.TotalSeconds:0.00} s after {phase.After}: ");
                var folder = new LabFolder(Path.Combine(scratch.FullName, $"lab-{kill / KillsPerFolder}"));
                Console.WriteLine(await KillAsync(folder, phase, delay, isHybrid, kill));
            }
        }
        finally
        {
            scratch.Delete(recursive: true);
        }

        return Report(cpu);
    }

    /// <summary>Prints the totals, and returns the exit code.</summary>
    private int Report(CpuMeter cpu)
    {
        var targets = new Targets();
        _losses.Sort();
        targets.Check(
            _faults == 0,
            $"Of {count} kills, {_losses.Count - _empty} left an interrupted session that exports exactly, "
                + $"{_empty} one with no sample yet, {_beforeSession} came before there was one, and {_faults} did "
                + "harm."
        );
        if (_losses.Count == 0)
        {
            targets.Check(isMet: false, "No loss could be measured.");
        }
        else
        {
            var median = _losses[_losses.Count / 2];
            var worst = _losses[^1];
            targets.Check(worst <= MaxLossSeconds, $"Lost: median {median:0.000} s, worst {worst:0.000} s.");
        }

        Console.WriteLine(
            "       Where no sample was stored yet, the instruments had been sending for up to "
                + $"{_maxSetupSeconds:0.00} s."
        );
        Console.WriteLine(cpu.Measure().Description);
        return targets.ExitCode;
    }

    /// <summary>Runs a verb as a user would next.</summary>
    private static async Task<string> VerbAsync(LabFolder folder, params string[] arguments)
    {
        using var output = new StringWriter();
        using var errors = new StringWriter();
        if (await CommandLine.RunAsync([.. arguments, "--data", folder.Root], output, errors) != 0)
        {
            throw new InvalidDataException($"{arguments[0]} failed: {errors}");
        }

        return output.ToString();
    }

    /// <summary>Returns the state of each listed session by its id.</summary>
    private static async Task<Dictionary<string, string>> StatesAsync(LabFolder folder)
    {
        var json = await VerbAsync(folder, "sessions", "--json");
        var sessions = JsonSerializer.Deserialize<JsonElement[]>(json)!;
        return sessions.ToDictionary(
            session => session.GetProperty("id").GetString()!,
            session => session.GetProperty("state").GetString()!
        );
    }

    private static string[] FilesOf(LabFolder folder) =>
        Directory.Exists(folder.SessionsFolder) ? Directory.GetFiles(folder.SessionsFolder, "*.db") : [];

    private static DateTime CatalogWrittenUtc(LabFolder folder)
    {
        FileInfo[] files = [new(folder.CatalogPath), new($"{folder.CatalogPath}-wal")];
        return files.Max(file => file is { Exists: true, Length: > 0 } ? file.LastWriteTimeUtc : DateTime.MinValue);
    }

    private static async Task ReachAsync(Stage stage, ProductProcess process, LabFolder folder, int earlierFiles)
    {
        if (stage == Stage.Launched)
        {
            return;
        }

        await process.WaitUntilAsync(() => FilesOf(folder).Length > earlierFiles);
        if (stage == Stage.Listed)
        {
            var unlistedUtc = CatalogWrittenUtc(folder);
            await process.WaitUntilAsync(() => CatalogWrittenUtc(folder) > unlistedUtc || HasAnnounced(process));
        }
        else if (stage == Stage.Stored)
        {
            await process.WaitUntilAsync(() => HasAnnounced(process));
        }
    }

    private static bool HasAnnounced(ProductProcess process) => process.FindLine(Announcement) is not null;

    /// <summary>Returns how long before the kill the first sample that was not kept had been sent.</summary>
    private static double UnstoredSeconds(Sender sender, int keptCount, double killedSeconds) =>
        keptCount < sender.SentCount ? Math.Max(0, killedSeconds - sender.SentSeconds(keptCount)) : 0;

    /// <summary>
    /// Checks that an export holds exactly what was sent, and returns the longest loss of any stream.
    /// </summary>
    private static double CheckExport(Recording exported, Sender[] senders, double killedSeconds)
    {
        var lostSeconds = 0.0;
        foreach (var sender in senders)
        {
            var kept = sender.StreamIn(exported);
            Require(kept is null || sender.BeganWith(kept), "the export differs from what was sent");
            var keptCount = kept?.TimesSeconds.Length ?? 0;
            lostSeconds = Math.Max(lostSeconds, UnstoredSeconds(sender, keptCount, killedSeconds));
        }

        return lostSeconds;
    }

    private static void Require(bool condition, string fault)
    {
        if (!condition)
        {
            throw new InvalidDataException(fault);
        }
    }

    /// <summary>Starts a recording, kills it, and returns a few words on what was left.</summary>
    private async Task<string> KillAsync(LabFolder folder, Phase phase, TimeSpan delay, bool isHybrid, int number)
    {
        using var light = Sender.Start(HybridRig.Light, 2 * number);
        using var eeg = isHybrid ? Sender.Start(HybridRig.Eeg, (2 * number) + 1) : null;
        Sender[] senders = eeg is null ? [light] : [light, eeg];
        try
        {
            var earlier = await StatesAsync(folder);
            var earlierFiles = FilesOf(folder).Length;
            var devices = senders.Select(sender => $"lsl:{sender.Name}");
            using var process = ProductProcess.Start(["record", "--data", folder.Root, "--source", .. devices]);
            await ReachAsync(phase.After, process, folder, earlierFiles);
            await Task.Delay(delay);
            var killedSeconds = HostClock.NowSeconds;
            var killedUtc = DateTime.UtcNow;
            process.Kill();
            foreach (var sender in senders)
            {
                sender.Stop();
            }

            var listedUtc = CatalogWrittenUtc(folder);
            var sendingSeconds = senders.Max(sender => UnstoredSeconds(sender, keptCount: 0, killedSeconds));

            var states = await StatesAsync(folder);
            Require(earlier.Keys.All(states.ContainsKey), "an earlier session is no longer listed");
            Require(states.Values.All(state => state == "interrupted"), "a session is not listed as interrupted");
            var wasAnnounced = HasAnnounced(process);
            var id = states.Keys.Except(earlier.Keys).SingleOrDefault();
            if (id is null)
            {
                Require(!wasAnnounced, "the session is not listed");
                _beforeSession++;
                _maxSetupSeconds = Math.Max(_maxSetupSeconds, sendingSeconds);
                return "no session yet";
            }

            using var reader = new SessionStore(folder).Open(new Session { Id = id });
            if (reader.Seconds() > 0 || wasAnnounced)
            {
                var exported = await ExportAsync(folder, id);
                _losses.Add(CheckExport(exported, senders, killedSeconds));
            }
            else
            {
                _empty++;
                _maxSetupSeconds = Math.Max(_maxSetupSeconds, sendingSeconds);

                // A session's second 0 follows its line in the catalog, so an empty session has lost no more than the
                // time since that line was written.
                _losses.Add(Math.Max(0, (killedUtc - listedUtc).TotalSeconds));
            }

            return $"kept {reader.Seconds():0.00} s, lost {_losses[^1]:0.000} s";
        }
        catch (Exception error) when (error is InvalidDataException or InputException)
        {
            _faults++;
            return $"FAILED: {error.Message}";
        }
    }

    private static async Task<Recording> ExportAsync(LabFolder folder, string id)
    {
        var path = Path.Combine(Path.GetDirectoryName(folder.Root)!, $"{id}.snirf");
        await VerbAsync(folder, "export", id, path);
        return RecordingFiles.Read(path);
    }

    /// <summary>Says when a kill falls: at random, up to a maximum delay after a stage.</summary>
    private sealed record Phase(Stage After, double MaxDelaySeconds);
}
