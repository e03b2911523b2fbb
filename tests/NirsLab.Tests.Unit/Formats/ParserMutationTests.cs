using System.Globalization;
using System.Text;
using NirsLab.Formats;
using NirsLab.Formats.Matlab;
using NirsLab.Tests.Support.Samples;

namespace NirsLab.Tests.Unit.Formats;

/// <summary>
/// Damages each sample at random. HDF5 is left to <see cref="RecordingFilesTests"/>, since its parser is not ours.
/// </summary>
public sealed class ParserMutationTests : IDisposable
{
    private const long MaxAllocatedBytes = 200 << 20;
    private const int ShortRounds = 40;

    private static readonly int LongRounds = int.Parse(
        Environment.GetEnvironmentVariable("NIRSLAB_MUTATIONS") ?? "400",
        CultureInfo.InvariantCulture
    );

    private static readonly byte[][] OddValues =
    [
        .. new[] { 0, 1, -1, 0x10000, int.MaxValue, int.MinValue }.Select(BitConverter.GetBytes),
        .. new[] { double.NaN, double.PositiveInfinity, 1e300, -1e300, double.Epsilon, -1 }.Select(
            BitConverter.GetBytes
        ),
        .. new[] { "0", "-1", "99999999", "1e308", "1e-320", "NaN", "-", ",", ";", "\"", "\n", "=", " " }.Select(
            Encoding.ASCII.GetBytes
        ),
    ];

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Samples { get; } =
    [
        .. RecordingFiles.Formats.Select(format => format.Extension).Except([".snirf"]),
        "Aurora",
        "packed Homer",
        "our Homer",
        "our EDF",
    ];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Samples))]
    public void Damage_ends_in_a_sound_recording_or_a_deliberate_refusal(string sample) =>
        AssertSurvivesDamage(sample, firstSeed: 0, ShortRounds);

    [Theory(Explicit = true)]
    [MemberData(nameof(Samples))]
    public void Much_more_damage_ends_in_the_same_ways(string sample) =>
        AssertSurvivesDamage(sample, firstSeed: ShortRounds, LongRounds);

    private void AssertSurvivesDamage(string sample, int firstSeed, int rounds)
    {
        var path = Write(sample);
        var files = Directory.GetFiles(_folder.Root).Order(StringComparer.Ordinal).ToArray();
        var faults = new List<(int Seed, string Text)>();
        var refusals = 0;
        foreach (var seed in Enumerable.Range(firstSeed, rounds))
        {
            var random = new Random(seed);
            var file = files[random.Next(files.Length)];
            var whole = File.ReadAllBytes(file);
            var damaged = whole;
            for (var mutations = random.Next(1, 4); mutations > 0; mutations--)
            {
                damaged = Mutated(damaged, random);
            }

            File.WriteAllBytes(file, damaged);
            var allocatedBefore = GC.GetAllocatedBytesForCurrentThread();

            // Read would also turn a lack of memory, or reading past the end, into a refusal.
            var failure = Record.Exception(() =>
                RecordingAssert.Valid(RecordingFiles.Parse(path, new ReadOptions(), RecordingFiles.Formats))
            );

            if (failure is InputException)
            {
                refusals++;
            }
            else if (failure is not null)
            {
                faults.Add((seed, failure.ToString()));
            }

            if (GC.GetAllocatedBytesForCurrentThread() - allocatedBefore > MaxAllocatedBytes)
            {
                faults.Add((seed, "It took too much memory."));
            }

            File.WriteAllBytes(file, whole);
        }

        var shown = faults.DistinctBy(fault => fault.Text).Take(8).Select(fault => $"Seed {fault.Seed}: {fault.Text}");
        Assert.True(faults.Count == 0, string.Join('\n', shown));
        Assert.InRange(refusals, 1, rounds - 1);
    }

    private static byte[] Mutated(byte[] bytes, Random random)
    {
        if (bytes.Length == 0)
        {
            return bytes;
        }

        var start = random.Next(bytes.Length);
        var end = Math.Min(bytes.Length, start + random.Next(1, 17));
        var odd = OddValues[random.Next(OddValues.Length)];
        byte[] Overwritten(int at) => [.. bytes[..at], .. odd, .. bytes[Math.Min(bytes.Length, at + odd.Length)..]];

        // Most damage keeps the length, or a binary file would always fail at its first size.
        return random.Next(12) switch
        {
            0 => bytes[..start],
            1 => [.. bytes[..start], .. bytes[end..]],
            2 => [.. bytes[..end], .. bytes[start..]],
            3 => [.. bytes[..start], .. odd, .. bytes[start..]],
            4 or 5 => Overwritten(start),
            6 or 7 or 8 => Overwritten(start - (start % odd.Length)),
            _ => [.. bytes[..start], (byte)(bytes[start] ^ (1 << random.Next(8))), .. bytes[(start + 1)..]],
        };
    }

    private string Write(string sample)
    {
        var path = _folder.PathOf(sample == "our EDF" ? "sample.edf" : "sample.nirs");
        switch (sample)
        {
            case "Aurora":
                var aurora = SampleNirx.Aurora();
                aurora.Probes = null;
                aurora.Files["_probeInfo.json"] =
                    """{"probeInfo":{"probes":{"index_c":[[1,1],[1,2],[2,1],[2,3]],"labels_d":["a","b","c"],"""
                    + "\"coords_s3\":[[0,0,9],[0,20,9]],\"coords_d3\":[[30,0,9],[30,20,9],[-30,0,9]]}}}";
                return aurora.Write(_folder.Root);
            case "packed Homer":
                var homer = new SampleHomer();
                homer.Variables["s"] = new SampleMat.Sparse(SampleHomer.Stimuli, IsLogical: true);
                homer.Variables["CondNames"] = new SampleMat.Padded("left", "right");
                var plain = new SampleMat(IsBigEndian: true, IsNarrowed: true);
                var packed = new SampleMat(IsBigEndian: true, IsCompressed: true);
                var packedAux = packed.File(new Dictionary<string, object> { ["aux"] = SampleHomer.Stimuli });
                File.WriteAllBytes(path, [.. plain.File(homer.Variables), .. packedAux[MatHeader.Bytes..]]);
                return path;
            case "our Homer" or "our EDF":
                var clean = SampleSnirf.Clean();
                RecordingFiles.Write(
                    clean with
                    {
                        Montage = clean.Montage with { Landmarks = [new Landmark("Nz", new Point3(0, 90, 0))] },
                    },
                    path
                );
                return path;
            default:
                return SampleRecordings.Write(sample, _folder.Root);
        }
    }
}
