using System.Text;
using static NirsLab.Tests.Unit.Formats.SampleSnirf;

namespace NirsLab.Tests.Unit.Formats;

/// <summary>Builds a small NIRx recording at 10 Hz, with four of the six pairs of <see cref="SampleSnirf"/>.</summary>
internal sealed class SampleNirx
{
    public static readonly int[] Measured = [0, 2, 3, 4];

    private const string Mask = "\"#\r\n1\t0\t1\r\n1\t1\t0\r\n#\"";

    private SampleNirx(string header, int[] pairs)
    {
        Header = header;
        Files[".wl1"] = Signal(pairs, 0);
        Files[".wl2"] = Signal(pairs, 1);
    }

    public string Header { get; }

    /// <summary>Gets the text of each file, by the ending of its name.</summary>
    public Dictionary<string, string> Files { get; } = [];

    public Encoding Encoding { get; set; } = new UTF8Encoding(false);

    public Dictionary<string, object>? Probes { get; set; } =
        new()
        {
            ["coords_s3"] = Scaled(Sources, 0.1),
            ["coords_d3"] = Scaled(Detectors, 0.1),
            ["index_c"] = new double[,]
            {
                { 1, 1 },
                { 1, 3 },
                { 2, 1 },
                { 2, 2 },
            },
        };

    public static SampleNirx NirStar() =>
        new(".hdr", [0, 1, 2, 3, 4, 5])
        {
            Files =
            {
                [".hdr"] =
                    "[GeneralInfo]\r\nDate=\"Sat, Mar 9, 2024\"\r\nTime=\"10:30:00.250\"\r\nNIRStar=\"15.2\"\r\n\r\n"
                    + $"[ExperimentNotes]\r\nNotes=\"{SampleRecordings.Person}\r\nSamplingRate=1\"\r\n\r\n"
                    + "[ImagingParameters]\r\nSources=2\r\nDetectors=3\r\n"
                    + "Wavelengths=\"760\t850\"\r\nSamplingRate=10.000000\r\n\r\n"
                    + "[Markers]\r\nEvents=\"#\r\n0.52\t3\t5\r\n1.21\t4\t12\r\n#\"\r\n\r\n"
                    + $"[DataStructure]\r\nS-D-Key=\"1-1:1,1-2:2,1-3:3,2-1:4,2-2:5,2-3:6,\"\r\nS-D-Mask={Mask}\r\n",
                [".evt"] = "5\t1\t1\t0\t0\t0\t0\t0\t0\r\n12\t0\t0\t1\t0\t0\t0\t0\t0\r\n",
                [".inf"] = $"[Subject Demographics]\r\nName=\"{SampleRecordings.Person}\"\r\nAge=57\r\n",
            },
        };

    public static SampleNirx Aurora() =>
        new("_config.hdr", Measured)
        {
            Files =
            {
                ["_config.hdr"] =
                    "[GeneralInfo]\nVersion=2021.9.0\nDate=2024-03-09 10:30:00.250000\n"
                    + "Sources=2\nDetectors=3\nSampling rate=10.0\n\n"
                    + $"[ExperimentNotes]\nexperiment_subject={SampleRecordings.Person}\n\n"
                    + $"[DataStructure]\nChannel Mask={Mask}\nChannel indices=\n0-0, 0-2, 1-0, 1-1\n",
                ["_lsl.tri"] = "2024-03-09T10:30:00.790000;5;3\n2024-03-09T10:30:01.490000;12;4\n",
                ["_description.json"] = $"{{\"subject\": \"{SampleRecordings.Person}\"}}",
            },
        };

    public static string Signal(int[] pairs, int wavelength) =>
        string.Concat(
            Enumerable
                .Range(0, Samples)
                .Select(sample =>
                    string.Join(' ', pairs.Select(pair => $"{Value(sample, (2 * pair) + wavelength):0.0000000}"))
                    + "\r\n"
                )
        );

    public void Replace(string file, string text, string replacement)
    {
        Assert.Contains(text, Files[file]);
        Files[file] = Files[file].Replace(text, replacement, StringComparison.Ordinal);
    }

    /// <summary>Writes the files, and returns the header's path.</summary>
    public string Write(string folder, string stem = "run")
    {
        Directory.CreateDirectory(folder);
        foreach (var (suffix, text) in Files)
        {
            File.WriteAllText(Path.Join(folder, stem + suffix), text, Encoding);
        }

        if (Probes is not null)
        {
            var info = new Dictionary<string, object> { ["probes"] = Probes };
            File.WriteAllBytes(
                Path.Join(folder, stem + "_probeInfo.mat"),
                new SampleMat().File(new Dictionary<string, object> { ["probeInfo"] = info })
            );
        }

        return Path.Join(folder, stem + Header);
    }
}
