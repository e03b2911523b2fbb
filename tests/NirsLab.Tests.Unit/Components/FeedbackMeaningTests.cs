using System.Globalization;
using System.Text;
using Bunit;
using Microsoft.Data.Sqlite;
using NirsLab.Acquisition;
using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Feedback;
using NirsLab.Devices.Simulator;
using NirsLab.Lab.Feedback;
using NirsLab.Lab.Live;
using NirsLab.Lab.Protocols;
using NirsLab.Protocols;
using NirsLab.Protocols.Design;
using NirsLab.Signal;
using NirsLab.Storage;
using NirsLab.Storage.Sessions;
using NirsLab.Tests.Support.Lab;
using NirsLab.Web.Features.Decoders;

namespace NirsLab.Tests.Unit.Components;

/// <summary>Checks that feedback means something, and that what is said of it afterwards is true.</summary>
public sealed class FeedbackMeaningTests : ComponentTest
{
    private static readonly DecoderDesign LeftOrRight = new(
        [new("left", ["left"]), new("right", ["right"])],
        PipelineDesign.Live
    );

    [Fact]
    public async Task A_thermometer_is_refused_for_a_task_that_the_decoder_cannot_tell_from_rest()
    {
        var (decoder, validation) = await SimulatedStudy.TrainHybridAsync();
        var sided = decoder with { Design = decoder.Design with { Classes = LeftOrRight.Classes } };
        var sessionId = await Lab.AddSessionAsync(Lab.SubjectId, seed: 1, trials: 0);
        var setup = Lab.Setup with
        {
            ProtocolId = await Lab.ProtocolIdAsync("neurofeedback"),
            DecoderId = await Lab.AddDecoderAsync("Sides", sided, validation, sessionId),
        };

        await Wait.RefusedAsync("nothing during 'regulate': the decoder 'Sides' only tells 'left' from 'right'", () =>
            Lab.Get<LiveService>().RecordAsync(Lab.Operator, setup)
        );

        var cuedSides = BuiltInProtocols.Named("demo") with { Feedback = new(FeedbackDisplay.Thermometer) };
        FeedbackMeaning.Require(PlanOf(cuedSides) with { Decoder = new DecoderSetup("Sides", sided, 0.5) });
    }

    [Fact]
    public void The_class_that_drives_a_thermometer_is_named_and_none_is_shown_before_one_is_cued()
    {
        var withRest = LeftOrRight with { Classes = [LeftOrRight.Classes[1], DecoderClass.Rest] };
        var names = new DecoderLevels(FeedbackDisplay.Thermometer, withRest).SiteNames;
        var setup = new FeedbackSetup(new(FeedbackDisplay.Thermometer)) { FollowsDecoder = true, SiteNames = names };
        var decision = new DecoderDecision(1, 0) { Probabilities = [0.75, 0.25] };

        Assert.Equal("Thermometer, driven by the decoder's probability of right.", FeedbackWording.Describe(setup));
        Assert.Equal([0], new DecoderLevels(FeedbackDisplay.Thermometer, LeftOrRight).Of(decision, cueLabel: null)!);
    }

    [Fact]
    public void Feedback_that_an_n_back_leaves_no_room_for_gets_advice_and_does_not_start()
    {
        var protocol = BuiltInProtocols.Named("n-back-digits") with { Feedback = new(FeedbackDisplay.Thermometer) };

        Assert.Contains(ProtocolAdvice.For(protocol), advice => advice.Message == ProtocolAdvice.FeedbackNeverShown);
        Assert.Contains(
            "never see it",
            Assert.Throws<InputException>(() => FeedbackMeaning.Require(PlanOf(protocol))).Message
        );
    }

    [Fact]
    public async Task The_table_counts_from_the_first_sample_and_has_no_shown_value_during_an_n_back()
    {
        var design = BuiltInProtocols.Named("n-back-digits") with
        {
            Name = "Short",
            Blocks = [new("", 1, [new RestStep(30), new TrialsStep(["2-back"], 1, 40, 5, 5)])],
            Feedback = new(FeedbackDisplay.Thermometer) { ShownAtRest = true },
        };
        var protocol = await Lab.Get<ProtocolService>().CreateAsync(Lab.Operator, Lab.StudyId, design, []);
        var setup = Lab.Setup with { ProtocolId = protocol.Id, Speed = 200, Seed = 1, SimulatesAnswers = true };
        var live = await Lab.Get<LiveService>().RecordAsync(Lab.Operator, setup);
        await live.Completion.WaitAsync(Wait.Limit);

        var rows = await ExportAsync(live);
        var withValue = rows.Where(row => row[3].Length > 0).ToLookup(row => SecondsOf(row) is >= 30 and < 70);
        Assert.Equal([""], withValue[true].Select(row => row[2]).Distinct());
        Assert.NotEmpty(withValue[false]);
        Assert.All(withValue[false], row => Assert.Equal(row[3], row[2]));

        // An instrument's first sample is seldom at the session clock's zero, as the simulator's is.
        var path = Path.Combine(Lab.Get<LabFolder>().SessionsFolder, $"{live.SessionId}.db");
        await using (var file = SessionFile.Connect(path, SqliteOpenMode.ReadWrite))
        {
            file.Execute("DELETE FROM blocks WHERE first_time < 2");
        }

        var shifted = await ExportAsync(live);
        Assert.InRange(SecondsOf(rows[^1]) - SecondsOf(shifted[^1]), 2, 70);
    }

    [Fact]
    public async Task The_review_says_when_the_decoder_learned_only_from_someone_else()
    {
        var (decoder, validation) = await SimulatedStudy.TrainHybridAsync();
        var otherId = await Lab.AddSubjectAsync("P-02");
        await Lab.AddDecoderAsync("Hand", decoder, validation, await Lab.AddSessionAsync(otherId, seed: 1, trials: 0));
        var sessionId = await Lab.RecordAsync();

        var panel = Context.Render<SessionDecoderPanel>(parameters =>
            parameters
                .Add(shown => shown.SessionId, sessionId)
                .Add(shown => shown.Setup, new DecoderSetup("Hand", decoder, StepSeconds: null))
        );

        panel.Shows("learned from P-02, and not from this subject");
    }

    private static double SecondsOf(string[] row) => double.Parse(row[0], CultureInfo.InvariantCulture);

    private static LiveSessionPlan PlanOf(Protocol protocol) =>
        new([new SimulatorSettings()], new Person("id", "name"))
        {
            Protocol = protocol,
            Feedback = new FeedbackPlan(new FeedbackSetup(protocol.Feedback!)),
        };

    private async Task<List<string[]>> ExportAsync(LiveSession live)
    {
        var table = await Lab.Get<FeedbackService>().ExportAsync(Lab.Operator, live.SessionId!);
        var lines = Encoding.UTF8.GetString(table).Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        return [.. lines.Skip(1).Select(line => line.Split(','))];
    }
}
