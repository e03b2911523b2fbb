using System.Text.Json;
using NirsLab.Devices.Simulator;
using NirsLab.Formats;

namespace NirsLab.Tests.Integration.Pinned;

/// <summary>Checks that the verbs still give their pinned results, since those end up in papers.</summary>
public sealed class PinnedVerbTests : IDisposable
{
    private const string Simulated = "simulated";
    private const string Tapping = "tapping";

    private readonly TempFolder _temp = new();

    public void Dispose() => _temp.Dispose();

    [Theory]
    [InlineData("t = 2.5000000001 in S1_D1", true)]
    [InlineData("t = 2.5001 in S1_D1", false)]
    [InlineData("t = -2.5 in S1_D1", false)]
    [InlineData("t = 2.5 in S1_D2", false)]
    [InlineData("p = 2.5 in S1_D1", false)]
    public void Only_rounding_passes_for_unchanged(string actual, bool isAlike) =>
        Assert.Equal(isAlike, PinnedResult.AreAlike("t = 2.5 in S1_D1", actual));

    [Theory]
    [InlineData(Simulated)]
    [InlineData(Tapping)]
    public async Task Process_gives_the_pinned_signals(string input)
    {
        var output = _temp.PathOf("processed.snirf");
        string[] steps = ["od", "tddr", "hb:ppf=6", "bandpass:low=0.01,high=0.2,order=3,phase=zero"];

        var path = await PathOfAsync(input);
        var result = await Cli.SucceedAsync(["process", path, output, "--json", "--step", .. steps]);

        var stream = RecordingFiles.Read(output).Main;
        var lines = stream.Info.Channels.Select((channel, column) => Summarize(channel, stream.Samples, column));
        PinnedResult.AssertUnchanged($"process-{input}", lines.Prepend(OneLine(result.Json.GetProperty("methods"))));
    }

    [Theory]
    [InlineData(Simulated)]
    [InlineData(Tapping)]
    public async Task Glm_gives_the_pinned_estimates(string input)
    {
        var result = await Cli.SucceedAsync("glm", await PathOfAsync(input), "--json");

        var rows = result.Json.GetProperty("results").EnumerateArray().Select(OneLine);
        PinnedResult.AssertUnchanged($"glm-{input}", rows.Prepend(OneLine(result.Json.GetProperty("methods"))));
    }

    [Theory]
    [InlineData("CautiousLda")]
    [InlineData("ShrinkageLda")]
    [InlineData("Logistic")]
    [InlineData("Svm")]
    public async Task Decode_gives_the_pinned_validation_with_each_classifier(string classifier)
    {
        var input = await PathOfAsync(Simulated);
        string[] options = ["--classes", "tap,rest", "--classifier", classifier, "--permutations", "100", "--json"];

        var result = await Cli.SucceedAsync(["decode", input, .. options]);

        PinnedResult.AssertUnchanged($"decode-{Simulated}-{classifier}", FieldsOf(result.Json));
    }

    [Theory]
    [InlineData("tapping", "1,rest", "tapping/subject-1/run-1.nirs", "tapping/subject-1/run-2.nirs")]
    [InlineData("motor-eeg", "T1,T2", "motor-eeg/S001R03.edf", "motor-eeg/S001R07.edf")]
    public async Task Decode_gives_the_pinned_validation_of_real_runs(
        string name,
        string classes,
        string first,
        string second
    )
    {
        string[] files = [Corpus.Recording(first), Corpus.Recording(second)];

        var result = await Cli.SucceedAsync([
            "decode",
            .. files,
            "--classes",
            classes,
            "--permutations",
            "50",
            "--json",
        ]);

        PinnedResult.AssertUnchanged($"decode-{name}", FieldsOf(result.Json));
    }

    private static string OneLine(JsonElement element) => JsonSerializer.Serialize(element);

    private static IEnumerable<string> FieldsOf(JsonElement result) =>
        result.EnumerateObject().Select(field => $"{field.Name}: {OneLine(field.Value)}");

    private static string Summarize(Channel channel, SampleBlock samples, int column)
    {
        var values = samples.Values.Where((_, index) => index % samples.ChannelCount == column).ToArray();
        var rootMeanSquare = Math.Sqrt(values.Average(value => value * value));
        return $"{channel.Name}: first {values[0]:G9}, middle {values[values.Length / 2]:G9}, rms {rootMeanSquare:G9}";
    }

    private async Task<string> PathOfAsync(string input)
    {
        if (input == Tapping)
        {
            return Corpus.Recording("tapping/tapping.snirf");
        }

        var path = _temp.PathOf("simulated.snirf");
        RecordingFiles.Write(await SimulatedFile.RecordAsync(new SimulatorSettings(), seconds: 380), path);
        return path;
    }
}
