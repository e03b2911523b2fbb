using Bunit;
using Microsoft.EntityFrameworkCore;
using NirsLab.Acquisition;
using NirsLab.Devices.Simulator;
using NirsLab.Lab.Live;
using NirsLab.Lab.Pipelines;
using NirsLab.Lab.Protocols;
using NirsLab.Lab.Rigs;
using NirsLab.Lab.Studies;
using NirsLab.Protocols.Design;
using NirsLab.Signal;
using NirsLab.Storage;
using NirsLab.Storage.Catalog;
using NirsLab.Tests.Support.Lab;
using NirsLab.Web.Features.Live;
using NirsLab.Web.Features.Protocols.Designer;

namespace NirsLab.Tests.Unit.Components;

/// <summary>Checks that a start runs what its operator saw, and that a refused one settles nothing.</summary>
public sealed class StartTests : ComponentTest
{
    private ProtocolService Protocols => Lab.Get<ProtocolService>();

    private RigService Rigs => Lab.Get<RigService>();

    [Fact]
    public async Task A_refused_start_freezes_numbers_and_draws_nothing_and_the_next_one_does_all_three()
    {
        var feedback = new FeedbackDesign(FeedbackDisplay.Thermometer)
        {
            Sham = ShamKind.ControlRegion,
            Source = FeedbackSource.Region,
            ControlRegion = new Region(HeadArea.Left),
        };
        var design = Starters.Blank with { Name = "Sham", Feedback = feedback };
        var saved = await Protocols.CreateAsync(Lab.Operator, Lab.StudyId, design, []);
        var setup = Lab.Setup with { ProtocolId = saved.Id };
        var live = Lab.Get<LiveService>();

        await Wait.RefusedAsync("speed", () => live.RecordAsync(Lab.Operator, setup with { Speed = 0 }));
        Assert.Equal((0, 0, 0), await CountSettledAsync());
        await Lab.Get<StudyService>()
            .SaveAsync(Lab.Operator, Lab.StudyId, "Study", "", [Lab.Operator.Id], isBlinded: true);

        await live.RecordAsync(Lab.Operator, setup);
        Assert.Equal((1, 1, 1), await CountSettledAsync());
    }

    [Fact]
    public async Task A_start_is_refused_if_another_took_its_participant_number_meanwhile()
    {
        var setup = Lab.Setup with { ProtocolId = await Lab.ProtocolIdAsync("demo") };
        var plan = await Lab.Get<LivePlanner>().PlanAsync(Lab.Operator, await Rigs.GetAsync(Lab.RigId), setup);
        var other = new Subject { Id = await Lab.AddSubjectAsync("P-02"), StudyId = Lab.StudyId };
        await Protocols.FreezeForSessionAsync(Lab.Operator, setup.ProtocolId.Value, other);

        await Wait.RefusedAsync("participant number", () => Lab.Get<AcquisitionService>().RecordAsync(plan));
        Assert.Equal((1, 1, 0), await CountSettledAsync());
    }

    [Fact]
    public async Task An_open_bar_never_starts_the_old_version_of_an_edited_protocol()
    {
        var first = await Protocols.GetAsync(Lab.Operator, await Lab.ProtocolIdAsync("demo"));
        await Protocols.FreezeForSessionAsync(
            Lab.Operator,
            first.Id,
            new() { Id = Lab.SubjectId, StudyId = Lab.StudyId }
        );
        var bar = await RenderAsync();
        await ChooseAsync(bar, "Protocol", "demo");

        var refused = bar.Button("Start").ClickAsync();
        Dialogs.Button("Start anyway");
        await Protocols.SaveAsync(Lab.Operator, first.Id, first.Revision, first.Design() with { Description = "New" });
        await Dialogs.Button("Start anyway").ClickAsync();
        await refused;
        bar.Shows("was changed by operator after you opened it: version 2 was saved.");

        var started = bar.Button("Start").ClickAsync();
        await Dialogs.Button("Start anyway").ClickAsync();
        await started;
        Assert.Equal(2, Lab.Get<AcquisitionService>().SessionOn(Lab.RigId)!.Plan.SavedAs?.Version);
    }

    [Fact]
    public async Task A_reloaded_bar_has_the_protocol_and_the_seed_that_were_chosen()
    {
        var bar = await RenderAsync();
        await ChooseAsync(bar, "Protocol", "left-right-hand");
        await bar.Field("Seed").ChangeAsync("7");

        var reloaded = await RenderAsync();

        Assert.StartsWith(
            "left-right-hand",
            reloaded.Field("Protocol").GetAttribute("value"),
            StringComparison.Ordinal
        );
        Assert.Equal("7", reloaded.Field("Seed").GetAttribute("value"));
    }

    [Fact]
    public async Task The_bar_says_who_changed_the_rig_since_the_studys_last_session()
    {
        var pipelines = Lab.Get<PipelineService>();
        var design = PipelineDesign.Live with { Name = "Shared" };
        var first = await pipelines.SaveAsync(Lab.Operator, design, null);
        await Rigs.SaveAsync(Lab.Operator, Lab.RigId, "Rig", "", null, pipelineName: design.Name);
        await Lab.RecordAsync();
        Assert.Empty((await RenderAsync()).FindAll(".form-warning"));

        await pipelines.SaveAsync(Lab.Outsider, design, first);
        await Rigs.SaveDevicesAsync(Lab.Administrator, await Rigs.GetAsync(Lab.RigId), [new SimulatorSettings(5)]);

        var bar = await RenderAsync();
        bar.Shows("outsider changed this rig's pipeline since this study's last session on it.");
        bar.Shows("admin changed this rig's devices");
    }

    [Fact]
    public void A_decoder_that_learned_from_another_subject_is_warned_of()
    {
        List<Subject> subjects = [new() { Id = 1, Code = "P-01" }, new() { Id = 2, Code = "P-02" }];
        var decoder = new SavedDecoder { Id = 1, Name = "Hands" };
        decoder.TrainedOn.Add(new Session { SubjectId = 1, Subject = subjects[0] });
        var choices = new SetupChoices(new Rig(), subjects, [], [], [decoder]) { DecoderId = 1, SubjectId = 1 };
        Assert.Null(choices.DecoderWarning);

        choices.SubjectId = 2;

        Assert.Contains("learned from P-01, not from P-02", choices.DecoderWarning, StringComparison.Ordinal);
    }

    private async Task<(int Frozen, int Numbered, int Drawn)> CountSettledAsync()
    {
        await using var catalog = Lab.Get<LabFolder>().OpenCatalog();
        var frozenCount = await catalog.Protocols.CountAsync(saved => saved.IsUsed);
        return (frozenCount, await catalog.Participants.CountAsync(), await catalog.Allocations.CountAsync());
    }

    private async Task<IRenderedComponent<SetupBar>> RenderAsync()
    {
        var rig = await Rigs.GetAsync(Lab.RigId);
        var bar = Context.Render<SetupBar>(parameters => parameters.Add(bar => bar.Rig, rig));
        await ChooseAsync(bar, "Subject", "P-01");
        return bar;
    }
}
