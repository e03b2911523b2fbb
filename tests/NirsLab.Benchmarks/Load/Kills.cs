using System.Text.Json;
using NirsLab.Devices.Instruments;
using NirsLab.Formats;
using NirsLab.Storage;
using NirsLab.Storage.Catalog;
using NirsLab.Storage.Sessions;
using NirsLab.Web.Cli;

namespace NirsLab.Benchmarks.Load;

/// <summary>
/// Kills <c>nirslab record</c> at seeded moments, and compares what each session kept with what its instruments had
/// sent.
/// </summary>
internal sealed class Kills(int count, int seed)
{
    private const double MostLossSeconds = 0.5;
    private const string Announcement = "Recording session";

    // Each new folder's first kill falls in start-up, where the catalog is being created.
    private const int KillsPerFolder = 14;

    // The last is long enough for the file's first overview rows, and for checkpoints of its log.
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
    private int _beforeSession,
        _empty,
        _faults;
    private double _longestSetupSeconds;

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
                var delay = TimeSpan.FromSeconds(phase.LongestSeconds * random.NextDouble());
                Console.Write(
                    $"{kill + 1, 3}. {(isHybrid ? "Hybrid" : "Light")}, {delay.TotalSeconds:0.00} s after "
                        + $"{phase.After}: "
                );
                Console.WriteLine(
                    await KillAsync(
                        new LabFolder(Path.Combine(scratch.FullName, $"lab-{kill / KillsPerFolder}")),
                        phase,
                        delay,
                        isHybrid,
                        kill
                    )
                );
            }
        }
        finally
        {
            scratch.Delete(recursive: true);
        }

        var targets = new Targets();
        _losses.Sort();
        targets.Check(
            _faults == 0,
            $"Of {count} kills, {_losses.Count - _empty} left an interrupted session that exports exactly, "
                + $"{_empty} one with no sample yet, {_beforeSession} came before there was one, and {_faults} did "
                + "harm."
        );
        targets.Check(
            _losses is [.., <= MostLossSeconds],
            _losses.Count == 0
                ? "No loss could be measured."
                : $"Lost: median {_losses[_losses.Count / 2]:0.000} s, worst {_losses[^1]:0.000} s."
        );
        Console.WriteLine(
            "       Where no sample was stored yet, the instruments had been sending for up to "
                + $"{_longestSetupSeconds:0.00} s."
        );
        Console.WriteLine(cpu.Since().Description);
        return targets.ExitCode;
    }

    /// <summary>Runs a verb as a user would next.</summary>
    private static async Task<string> VerbAsync(LabFolder folder, params string[] arguments)
    {
        using StringWriter output = new(),
            errors = new();
        if (await CommandLine.RunAsync([.. arguments, "--data", folder.Root], output, errors) != 0)
        {
            throw new InvalidDataException($"{arguments[0]} failed: {errors}");
        }

        return output.ToString();
    }

    private static async Task<Dictionary<string, string>> StatesAsync(LabFolder folder) =>
        JsonSerializer
            .Deserialize<JsonElement[]>(await VerbAsync(folder, "sessions", "--json"))!
            .ToDictionary(line => line.GetProperty("id").GetString()!, line => line.GetProperty("state").GetString()!);

    private static string[] FilesOf(LabFolder folder) =>
        Directory.Exists(folder.SessionsFolder) ? Directory.GetFiles(folder.SessionsFolder, "*.db") : [];

    private static DateTime CatalogWrittenUtc(LabFolder folder) =>
        new FileInfo[] { new(folder.CatalogPath), new($"{folder.CatalogPath}-wal") }.Max(file =>
            file is { Exists: true, Length: > 0 } ? file.LastWriteTimeUtc : DateTime.MinValue
        );

    private static async Task ReachAsync(Stage stage, ProductProcess process, LabFolder folder, int earlierFiles)
    {
        await process.WaitUntilAsync(() => stage < Stage.FileCreated || FilesOf(folder).Length > earlierFiles);
        var unlistedUtc = CatalogWrittenUtc(folder);
        await process.WaitUntilAsync(() =>
            stage < Stage.Listed
            || (stage == Stage.Listed && CatalogWrittenUtc(folder) > unlistedUtc)
            || process.Said(Announcement) is not null
        );
    }

    private static void Require(bool condition, string fault)
    {
        if (!condition)
        {
            throw new InvalidDataException(fault);
        }
    }

    private async Task<string> KillAsync(LabFolder folder, Phase phase, TimeSpan delay, bool isHybrid, int number)
    {
        using var light = new Sender(HybridRig.Light, 2 * number);
        using var eeg = isHybrid ? new Sender(HybridRig.Eeg, (2 * number) + 1) : null;
        Sender[] senders = eeg is null ? [light] : [light, eeg];
        try
        {
            var earlier = await StatesAsync(folder);
            var earlierFiles = FilesOf(folder).Length;
            using var process = new ProductProcess([
                "record",
                "--data",
                folder.Root,
                "--source",
                .. senders.Select(sender => $"lsl:{sender.Name}"),
            ]);
            await ReachAsync(phase.After, process, folder, earlierFiles);
            await Task.Delay(delay);
            var killedSeconds = HostClock.NowSeconds;
            var killedUtc = DateTime.UtcNow;
            process.Kill();
            Array.ForEach(senders, sender => sender.Stop());

            // A session's second 0 follows its line in the catalog, so an empty one has lost no more than the time
            // since.
            var listedUtc = CatalogWrittenUtc(folder);
            double UnstoredSeconds(Sender sender, int kept) =>
                kept < sender.SentCount ? Math.Max(0, killedSeconds - sender.SentSeconds(kept)) : 0;
            var sendingSeconds = senders.Max(sender => UnstoredSeconds(sender, 0));

            var states = await StatesAsync(folder);
            Require(earlier.Keys.All(states.ContainsKey), "an earlier session is no longer listed");
            Require(states.Values.All(state => state == "interrupted"), "a session is not listed as interrupted");
            var wasAnnounced = process.Said(Announcement) is not null;
            if (states.Keys.Except(earlier.Keys).SingleOrDefault() is not { } id)
            {
                Require(!wasAnnounced, "the session is not listed");
                (_beforeSession, _longestSetupSeconds) = (
                    _beforeSession + 1,
                    Math.Max(_longestSetupSeconds, sendingSeconds)
                );
                return "no session yet";
            }

            using var reader = new SessionStore(folder).Open(new Session { Id = id });
            var exported = reader.Seconds() > 0 || wasAnnounced ? await ExportAsync(folder, id) : null;
            var kept = Array.ConvertAll(senders, sender => exported is null ? null : sender.StreamIn(exported));
            Require(
                senders.Zip(kept).All(stream => stream.Second is null || stream.First.BeganWith(stream.Second)),
                "the export differs from what was sent"
            );

            if (exported is null)
            {
                (_empty, _longestSetupSeconds) = (_empty + 1, Math.Max(_longestSetupSeconds, sendingSeconds));
            }

            _losses.Add(
                exported is null
                    ? Math.Max(0, (killedUtc - listedUtc).TotalSeconds)
                    : senders
                        .Zip(kept, (sender, stream) => UnstoredSeconds(sender, stream?.TimesSeconds.Length ?? 0))
                        .Max()
            );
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

    /// <param name="LongestSeconds">The kill falls at random within this time of the stage.</param>
    private sealed record Phase(Stage After, double LongestSeconds);
}
