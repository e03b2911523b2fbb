using System.Text;
using NirsLab.Formats;

namespace NirsLab.Tests.Unit.Formats;

/// <summary>
/// Builds a small EDF or BDF file without the product's writer, so that a test can give it an oddity. It has three
/// records of 1 s.
/// </summary>
internal sealed class SampleEdf
{
    public bool IsBdf { get; init; }

    public string Kind { get; init; } = "EDF+C";

    public string RecordingField { get; init; } = "Startdate 09-MAR-2024 X X X";

    public string Date { get; init; } = "09.03.24";

    public string Claimed { get; init; } = "3";

    public string Duration { get; init; } = "1";

    public Signal[] Signals { get; init; } = [new("Fc5."), new("Cz..")];

    /// <summary>
    /// Gets each annotation signal's text in each record, with | for the mark after a text, ~ before a duration and $
    /// after a list.
    /// </summary>
    public string[][] Annotations { get; init; } =
    [
        ["+0||$+0.5~0.25|tap|$", "+1||$", "+2||$+2.25|rest|$"],
    ];

    public Encoding Encoding { get; init; } = Encoding.UTF8;

    public byte[] Bytes()
    {
        var width = IsBdf ? 3 : 2;
        Signal[] all =
        [
            .. Signals,
            .. Annotations.Select(_ => new Signal(IsBdf ? "BDF Annotations" : "EDF Annotations", "", 30)),
        ];
        string Each(Func<Signal, string> field, int length) =>
            string.Concat(all.Select(signal => field(signal).PadRight(length)));
        var version = IsBdf ? "\u00FFBIOSEMI" : "0";
        const string Patient = "MCH-0234567 F 02-MAY-1951 Haagse_Harry";
        var filePart =
            $"{version, -8}{Patient, -80}{RecordingField, -80}{Date}10.30.00"
            + $"{256 * (all.Length + 1), -8}{Kind, -44}{Claimed, -8}{Duration, -8}{all.Length, -4}";
        var labels = Each(signal => signal.Label, 16);
        var transducers = Each(_ => "", 80);
        var units = Each(signal => signal.Unit, 8);
        var ranges = string.Concat(
            Enumerable.Range(0, 4).Select(end => Each(signal => signal.Range.Split(' ')[end], 8))
        );
        var filters = Each(_ => "", 80);
        var sampleCounts = Each(signal => signal.ClaimedSamples ?? $"{signal.Samples}", 8);
        var reserved = Each(_ => "", 32);
        var header = filePart + labels + transducers + units + ranges + filters + sampleCounts + reserved;
        List<byte> bytes = [.. Encoding.Latin1.GetBytes(header)];
        for (var record = 0; record < 3; record++)
        {
            foreach (var signal in Signals)
            {
                bytes.AddRange(
                    Enumerable
                        .Range(record * signal.Samples, signal.Samples)
                        .SelectMany(sample => BitConverter.GetBytes(signal.Stored(sample))[..width])
                );
            }

            foreach (var texts in Annotations)
            {
                var text = Encoding.GetBytes(
                    texts[record].Replace('|', '\u0014').Replace('~', '\u0015').Replace('$', '\0')
                );
                bytes.AddRange([.. text, .. new byte[(30 * width) - text.Length]]);
            }
        }

        return [.. bytes];
    }

    public string Write(string folder)
    {
        var path = Path.Combine(folder, IsBdf ? "sample.bdf" : "sample.edf");
        File.WriteAllBytes(path, Bytes());
        return path;
    }

    public Recording Read(TempFolder folder) => RecordingFiles.Read(Write(folder.Root));

    /// <summary>Describes one signal of the file.</summary>
    /// <param name="Range">The physical ends, then the digital ones: half a unit a step.</param>
    public sealed record Signal(
        string Label,
        string Unit = "uV",
        int Samples = 10,
        string Range = "-500 500 -1000 1000"
    )
    {
        public Func<int, int> Stored { get; init; } = sample => sample - 4;

        public string? ClaimedSamples { get; init; }
    }
}
