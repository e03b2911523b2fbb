using System.Globalization;
using NirsLab.Formats;
using NirsLab.Formats.Snirf;
using NirsLab.Signal;
using NirsLab.Signal.Catalog;
using NirsLab.Signal.Cleaning;
using NirsLab.Signal.Optics;
using NirsLab.Tests.Support.Samples;
using static NirsLab.Tests.Support.Samples.Synthetic;

namespace NirsLab.Tests.Integration.Web;

/// <summary>Checks the <c>process</c> verb.</summary>
public sealed class ProcessVerbTests : IDisposable
{
    private static readonly TddrReference.Steps Reference = TddrReference.Stored.Pipeline;
    private readonly TempFolder _folder = new();

    public ProcessVerbTests()
    {
        var light = StreamOf(
            StreamKind.Intensity,
            Reference.RateHz,
            (Light(1, 760), Reference.Intensity[0]),
            (Light(1, 850), Reference.Intensity[1])
        );
        RecordingFiles.Write(new Recording([light], PairsApart(30), [new Marker(4, 5, "tap")]), Input);
    }

    private string Input => _folder.PathOf("in.snirf");

    public void Dispose() => _folder.Dispose();

    // MNE rounds ln 10 to 2.303, which is 1.8e-4 too large.
    [Theory]
    [InlineData("od", "od", 1e-8)]
    [InlineData("od tddr", "tddr", 1e-8)]
    [InlineData("od tddr hb:ppf=6", "hb", 2e-4)]
    [InlineData("od tddr hb:ppf=6 bandpass:low=0.01,high=0.2,order=3,phase=causal", "causal", 2e-4)]
    [InlineData("od tddr hb:ppf=6 bandpass:low=0.01,high=0.2,order=3,phase=zero", "zero", 2e-4)]
    public async Task The_CSV_agrees_with_MNE_and_SciPy(string steps, string expected, double shareOfPeak)
    {
        var lines = await CsvAsync($"--step {steps}");
        var rows = lines.Select(line => line.Split(',')).ToArray();
        double[] Column(int index) =>
            [.. rows[1..].Select(row => double.Parse(row[index], CultureInfo.InvariantCulture))];

        Assert.Equal(
            steps.Contains("hb") ? "time,S1_D1 hbo,S1_D1 hbr" : "time,S1_D1 760,S1_D1 850",
            string.Join(',', rows[0])
        );
        AssertClose(Sampled(Reference.RateHz, 20, seconds => seconds), Column(0));
        AssertClose(Reference.After[expected][0], Column(1), shareOfPeak);
        AssertClose(Reference.After[expected][1], Column(2), shareOfPeak);
    }

    [Fact]
    public async Task A_SNIRF_result_keeps_its_markers_and_can_be_processed_further()
    {
        var density = _folder.PathOf("od.snirf");
        var hemoglobin = _folder.PathOf("hb.snirf");

        await Cli.SucceedAsync("process", Input, density, "--step", "od", "--step", "tddr");
        await Cli.SucceedAsync("process", density, hemoglobin, "--step", "hb");

        var result = RecordingFiles.Read(hemoglobin);
        Assert.Equal([new Marker(4, 5, "tap")], result.Markers);
        AssertClose(Reference.After["hb"][0], result.Main.Column(Hbo(1)), 2e-4);
    }

    [Fact]
    public async Task A_file_large_enough_to_stay_on_disk_is_processed_whole_and_its_last_faults_are_noticed()
    {
        var large = _folder.PathOf("large.snirf");
        var output = _folder.PathOf("od.snirf");
        var light = StreamOf(
            StreamKind.Intensity,
            10,
            [
                .. Enumerable
                    .Range(1, 21)
                    .Select(pair => (Light(pair, 760), Sampled(10, 10_000.1, seconds => pair + seconds))),
            ]
        );
        light.Samples.Values[^1] = 0;
        RecordingFiles.Write(new Recording([light], Montage.Empty, []), large);

        var result = await Cli.SucceedAsync("process", large, output, "--step", "od");

        Assert.InRange(new FileInfo(large).Length, Hdf5FileInfo.MinLazyBytes, long.MaxValue);
        Assert.Contains("S21_D21 760 (1 of 100001)", result.Errors);
        var expected = light.Through(new OpticalDensity());
        Assert.True(expected.Samples.Values.SequenceEqual(RecordingFiles.Read(output).Main.Samples.Values));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(int.MaxValue)]
    public async Task Blocks_of_any_size_give_the_same_file(int size)
    {
        const string Steps = "--step od:reference=running tddr-causal hb bandpass";

        Assert.Equal(await CsvAsync(Steps), await CsvAsync($"{Steps} --block {size}"));
    }

    [Fact]
    public async Task A_saved_pipeline_gives_what_its_steps_give()
    {
        var design = new PipelineDesign(
            "Saved",
            IsLive: false,
            [new OpticalDensity(), new Tddr(), new BeerLambert(Factors: "760:6.2/850:5.1")],
            []
        );
        await File.WriteAllTextAsync(
            _folder.PathOf("saved.json"),
            StoredJson.Write(design),
            TestContext.Current.CancellationToken
        );

        Assert.Equal(
            await CsvAsync("--step od tddr hb:factors=760:6.2/850:5.1"),
            await CsvAsync("--pipeline", _folder.PathOf("saved.json"))
        );
    }

    [Fact]
    public async Task The_age_reaches_the_pathlength_formula() =>
        Assert.Equal(
            await CsvAsync($"--step od hb:factors=760:{Pathlength.Ward(40, 760)}/850:{Pathlength.Ward(40, 850)}"),
            await CsvAsync("--step od hb:model=ward --age 40")
        );

    [Fact]
    public async Task Help_lists_every_step_in_a_form_that_can_be_typed_back()
    {
        var help = await Cli.SucceedAsync("process", "--step", "help");

        var listed = help
            .Output.Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries)
            .Where(line => line[0] != ' ')
            .Select(StageCatalog.Parse)
            .ToHashSet();
        var builtIn = StageCatalog.Kinds.Where(kind => kind.Type.Assembly == typeof(Stage).Assembly);
        Assert.Superset(builtIn.Select(kind => kind.Create()).ToHashSet(), listed);
        Assert.Contains("fixed, scholkmann, ward", help.Output);
    }

    [Theory]
    [InlineData("--step od smooth-over", "no step 'smooth-over'")]
    [InlineData("--step od hb:ppf=0", "Beer-Lambert: ppf")]
    [InlineData("--step od hb:dpf=6", "no setting 'dpf'")]
    [InlineData("--step od hb:model=scholkmann", "--age")]
    [InlineData("--step tddr", "TDDR: it takes optical density")]
    [InlineData("--step od bandpass:high=3", "Nyquist")]
    [InlineData("--step od:reference=running tddr --block 5", "cannot run live")]
    [InlineData("--step od:reference=running --block 0", "--block")]
    [InlineData("--pipeline absent.json", "does not exist")]
    [InlineData("--pipeline absent.json --step od", "either")]
    public async Task Bad_input_gets_one_message_and_leaves_the_folder_as_it_was(string options, string cause)
    {
        var earlier = _folder.PathOf("earlier.csv");
        await File.WriteAllTextAsync(earlier, "kept", TestContext.Current.CancellationToken);

        foreach (var output in new[] { earlier, _folder.PathOf("new.snirf") })
        {
            var result = await Cli.RunAsync(["process", Input, output, .. options.Split(' ')]);

            Assert.Equal((1, ""), (result.ExitCode, result.Output));
            Assert.Contains(cause, Assert.Single(result.Errors.Trim().Split('\n')));
        }

        Assert.Equal([earlier, Input], Directory.GetFileSystemEntries(_folder.Root).Order());
        Assert.Equal("kept", await File.ReadAllTextAsync(earlier, TestContext.Current.CancellationToken));
    }

    private async Task<string[]> CsvAsync(string options, params string[] paths)
    {
        var output = _folder.PathOf($"{Guid.NewGuid():N}.csv");
        await Cli.SucceedAsync(["process", Input, output, .. options.Split(' '), .. paths]);
        return await File.ReadAllLinesAsync(output, TestContext.Current.CancellationToken);
    }
}
