using NirsLab.Formats;

namespace NirsLab.Tests.Integration.Web;

/// <summary>Checks the verbs that record, list, export and inspect.</summary>
public sealed class CommandLineTests : IDisposable
{
    private readonly TempFolder _temp = new();

    private string Data => _temp.PathOf("lab");

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task Record_stops_at_the_given_time_and_sessions_lists_newest_first()
    {
        var first = await Cli.SucceedAsync(
            "record",
            "--source",
            "simulator",
            "--seconds",
            "12.5",
            "--speed",
            "100",
            "--data",
            Data,
            "--json"
        );
        var second = await Cli.SucceedAsync(
            "record",
            "--source",
            "simulator",
            "--seconds",
            "3",
            "--speed",
            "100",
            "--data",
            Data,
            "--json"
        );

        var sessions = await Cli.SucceedAsync("sessions", "--data", Data, "--json");
        var listed = sessions
            .Json.EnumerateArray()
            .Select(session =>
                (
                    session.GetProperty("id").GetString(),
                    session.GetProperty("state").GetString(),
                    Math.Round(session.GetProperty("seconds").GetDouble(), 6)
                )
            );

        Assert.StartsWith("Recording", first.Errors);
        Assert.Equal(
            [
                (second.Json.GetProperty("session").GetString(), "completed", 3),
                (first.Json.GetProperty("session").GetString(), "completed", 12.5),
            ],
            listed
        );
    }

    [Theory]
    [InlineData(null)]
    [InlineData("tapping/tapping.snirf")]
    [InlineData("snirf/2d-probe.snirf")]
    [InlineData("snirf/fieldtrip-optical-density.snirf")]
    [InlineData("snirf/gowerlabs-lumo.snirf")]
    [InlineData("snirf/kernel-hemoglobin.snirf")]
    [InlineData("snirf/nirsport2-with-motion-sensor.snirf")]
    public async Task A_replay_exports_identical_samples_and_markers(string? corpusFile)
    {
        var source = corpusFile is null
            ? await SimulatedFile.WriteAsync(_temp.PathOf("in.snirf"), 70)
            : Corpus.Recording(corpusFile);
        var recorded = await Cli.SucceedAsync(
            "record",
            "--source",
            $"replay:{source}",
            "--speed",
            "1000",
            "--data",
            Data
        );
        var id = recorded.Output.Trim();

        await Cli.SucceedAsync("export", id, _temp.PathOf("out.snirf"), "--data", Data);

        SimulatedFile.AssertSameData(RecordingFiles.Read(source), RecordingFiles.Read(_temp.PathOf("out.snirf")));
    }

    [Fact]
    public async Task Inspect_describes_streams_and_markers_and_its_mean_ignores_NaN()
    {
        var pair = new OptodePair(2, 3);
        var stream = new StreamInfo(
            "Light",
            StreamKind.OpticalDensity,
            2,
            [new(new WavelengthKey(pair, 760), "OD"), new(new WavelengthKey(pair, 850), "OD")]
        );
        var samples = new SampleBlock([0, 0.5, 1], [1, double.NaN, double.NaN, double.NaN, 4, double.NaN], 2);
        var montage = new Montage(
            [new Optode(2, "S2", null, new Point2(0, 0))],
            [new Optode(3, "D3", null, new Point2(18, 24))]
        );
        RecordingFiles.Write(
            new Recording([new RecordedStream(stream, samples)], montage, [new Marker(0.5, 2, "go")]),
            _temp.PathOf("a.snirf")
        );

        var inspected = await Cli.SucceedAsync("inspect", _temp.PathOf("a.snirf"), "--json");
        var json = inspected.Json;

        var described = json.GetProperty("streams")[0];
        Assert.Equal(
            ("opticalDensity", 2, 3),
            (
                described.GetProperty("kind").GetString(),
                described.GetProperty("rateHz").GetDouble(),
                described.GetProperty("samples").GetInt32()
            )
        );
        Assert.Equal(
            """[{"name":"S2_D3 760","unit":"OD","mean":2.5,"distanceMm":30},"""
                + """{"name":"S2_D3 850","unit":"OD","mean":null,"distanceMm":30}]""",
            System.Text.Json.JsonSerializer.Serialize(described.GetProperty("channels"))
        );
        Assert.Equal(
            """[{"onset":0.5,"duration":2,"label":"go"}]""",
            System.Text.Json.JsonSerializer.Serialize(json.GetProperty("markers"))
        );
    }

    [Theory]
    [InlineData("inspect nothing.snirf", "does not exist")]
    [InlineData("record --source radio", "simulator")]
    [InlineData("record --source replay:nothing.snirf", "does not exist")]
    [InlineData("record --source simulator --seconds -1", "above 0")]
    [InlineData("record --source simulator --speed 0", "speed")]
    [InlineData("record --source simulator --seconds long", "'long' for option '--seconds' as a number")]
    [InlineData("record", "--source")]
    [InlineData("export unknown out.snirf", "no session 'unknown'")]
    [InlineData("frobnicate", "frobnicate")]
    public async Task Bad_input_gets_one_message_and_no_output(string command, string cause)
    {
        var result = await Cli.RunAsync([.. command.Split(' '), "--data", Data]);

        Assert.NotEqual(0, result.ExitCode);
        Assert.Empty(result.Output);
        Assert.Contains(cause, Assert.Single(result.Errors.TrimEnd().Split('\n')));
        var sessions = await Cli.SucceedAsync("sessions", "--data", Data, "--json");
        Assert.Equal(0, sessions.Json.GetArrayLength());
    }
}
