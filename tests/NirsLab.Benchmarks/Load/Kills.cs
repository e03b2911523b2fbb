using System.Text.Json;
using NirsLab.Devices;
using NirsLab.Formats;
using NirsLab.Storage;
using NirsLab.Storage.Catalog;
using NirsLab.Storage.Sessions;
using NirsLab.Web.Cli;

namespace NirsLab.Benchmarks.Load;

/// <summary>Kills <c>nirslab record</c> at seeded moments, and compares what each session kept with what its instruments had sent.</summary>
internal sealed class Kills(int count, int seed)
{
    private const double MostLossSeconds = 0.5;
    private const string Announcement = "Recording session";

    // Each new folder's first kill falls in start-up, where the catalog is being created.
    private const int KillsPerFolder = 10;

    // The last is long enough for the file's first overview rows, and for checkpoints of its log.
    private static readonly Phase[] Phases =
    [
        new("launch", 1.5, (_, _) => true),
        new("the first sample sent", 1, (_, senders) => senders[0].HasReceiver),
        new("the first sample stored", 0.3, (process, _) => process.Said(Announcement) is not null),
        new("the first sample stored", 4, (process, _) => process.Said(Announcement) is not null),
        new("the first sample stored", 14, (process, _) => process.Said(Announcement) is not null),
    ];

    private readonly List<double> _losses = [];
    private int _beforeSession, _empty, _faults;

    public async Task<int> RunAsync()
    {
        var (random, cpu, scratch) = (new Random(seed), new CpuMeter(null), Directory.CreateTempSubdirectory("nirslab-benchmark-"));
        try
        {
            for (var kill = 0; kill < count; kill++)
            {
                var (phase, isHybrid) = (Phases[kill % Phases.Length], kill % 2 == 1);
                var delay = TimeSpan.FromSeconds(phase.LongestSeconds * random.NextDouble());
                Console.Write($"{kill + 1,3}. {(isHybrid ? "Hybrid" : "Light")}, {delay.TotalSeconds:0.00} s after {phase.After}: ");
                Console.WriteLine(await KillAsync(new LabFolder(Path.Combine(scratch.FullName, $"lab-{kill / KillsPerFolder}")), phase, delay, isHybrid, kill));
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
            $"Of {count} kills, {_losses.Count - _empty} left an interrupted session that exports exactly, {_empty} one with no sample yet, {_beforeSession} came before there was one, and {_faults} did harm.");
        targets.Check(_losses is [.., <= MostLossSeconds], _losses.Count == 0 ? "No loss could be measured." : $"Lost: median {_losses[_losses.Count / 2]:0.000} s, worst {_losses[^1]:0.000} s.");
        Console.WriteLine(cpu.Since().Description);
        return targets.ExitCode;
    }

    /// <summary>Runs a verb as a user would next.</summary>
    private static async Task<string> VerbAsync(LabFolder folder, params string[] arguments)
    {
        using StringWriter output = new(), errors = new();
        return await CommandLine.RunAsync([.. arguments, "--data", folder.Root], output, errors) == 0 ? output.ToString() : throw new InvalidDataException($"{arguments[0]} failed: {errors}");
    }

    private static async Task<Dictionary<string, string>> StatesAsync(LabFolder folder) =>
        JsonSerializer.Deserialize<JsonElement[]>(await VerbAsync(folder, "sessions", "--json"))!.ToDictionary(line => line.GetProperty("id").GetString()!, line => line.GetProperty("state").GetString()!);

    private static void Require(bool condition, string fault) => _ = condition ? 0 : throw new InvalidDataException(fault);

    private async Task<string> KillAsync(LabFolder folder, Phase phase, TimeSpan delay, bool isHybrid, int number)
    {
        using var light = new Sender(HybridRig.Light, 2 * number);
        using var eeg = isHybrid ? new Sender(HybridRig.Eeg, (2 * number) + 1) : null;
        Sender[] senders = eeg is null ? [light] : [light, eeg];
        try
        {
            var earlier = await StatesAsync(folder);
            using var process = new ProductProcess(["record", "--data", folder.Root, "--source", .. senders.Select(sender => $"lsl:{sender.Name}")]);
            await process.WaitUntilAsync(() => phase.HasBegun(process, senders));
            await Task.Delay(delay);
            var (killedSeconds, killedUtc) = (HostClock.NowSeconds, DateTime.UtcNow);
            process.Kill();
            Array.ForEach(senders, sender => sender.Stop());

            var states = await StatesAsync(folder);
            Require(earlier.Keys.All(states.ContainsKey), "an earlier session is no longer listed");
            Require(states.Values.All(state => state == "interrupted"), "a session is not listed as interrupted");
            var wasAnnounced = process.Said(Announcement) is not null;
            if (states.Keys.Except(earlier.Keys).SingleOrDefault() is not { } id)
            {
                Require(!wasAnnounced, "the session is not listed");
                _beforeSession++;
                return "no session yet";
            }

            using var reader = new SessionStore(folder).Open(new Session { Id = id });
            var exported = reader.Seconds() > 0 || wasAnnounced ? await ExportAsync(folder, id) : null;
            var kept = Array.ConvertAll(senders, sender => exported is null ? null : sender.StreamIn(exported));
            Require(senders.Zip(kept).All(stream => stream.Second is null || stream.First.BeganWith(stream.Second)), "the export differs from what was sent");

            // What an instrument sends while the session is being set up is a bonus, so an empty session's loss counts from its start.
            var oldestLost = senders.Zip(kept, (sender, stream) => (stream?.TimesSeconds.Length ?? 0) is var next && next < sender.SentCount ? sender.SentSeconds(next) : killedSeconds).Min();
            _losses.Add(Math.Max(0, Math.Min(killedSeconds - oldestLost, exported is null ? (killedUtc - reader.Header.StartedUtc).TotalSeconds : double.PositiveInfinity)));
            _empty += exported is null ? 1 : 0;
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

    /// <param name="LongestSeconds">The kill falls at random within this time of its beginning.</param>
    private sealed record Phase(string After, double LongestSeconds, Func<ProductProcess, Sender[], bool> HasBegun);
}
