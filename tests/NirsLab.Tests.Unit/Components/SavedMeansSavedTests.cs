using Bunit;
using NirsLab.Devices;
using NirsLab.Devices.Instruments;
using NirsLab.Devices.Lsl;
using NirsLab.Devices.Serial;
using NirsLab.Devices.Simulator;
using NirsLab.Formats.Tables;
using NirsLab.Lab.Protocols;
using NirsLab.Lab.Review;
using NirsLab.Lab.Rigs;
using NirsLab.Lab.Screens;
using NirsLab.Lab.Sessions;
using NirsLab.Lab.Subjects;
using NirsLab.Protocols.Design;
using NirsLab.Storage.Catalog;
using NirsLab.Tests.Support.Lab;
using NirsLab.Tests.Support.Peers;
using NirsLab.Web.Features.Accounts;
using NirsLab.Web.Features.Administration;
using NirsLab.Web.Features.Devices;
using NirsLab.Web.Features.Protocols.Designer;
using NirsLab.Web.Features.Screens;

namespace NirsLab.Tests.Unit.Components;

/// <summary>Checks that what a page calls saved, valid or approved is so.</summary>
public sealed class SavedMeansSavedTests : ComponentTest
{
    private const string AddressLabel = "Address by which other computers reach this server";

    [Fact]
    public async Task Half_an_hour_between_backups_is_refused_and_the_page_no_longer_says_saved()
    {
        await SignInAsync(Lab.Administrator);
        var page = Context.Render<LabSettingsPage>();
        await page.Button("Save").ClickAsync();
        page.Shows("Saved.");

        await page.Field("Hours between backups (0: no schedule)").ChangeAsync("0.5");
        await page.Button("Save").ClickAsync();

        page.Shows("(0: no schedule): Enter a whole number.");
        Assert.DoesNotContain("Saved.", page.Text(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Links_carry_the_labs_address_and_warn_while_it_has_none()
    {
        await SignInAsync(Lab.Administrator);
        var users = Context.Render<UsersPage>();
        await users.Button("Password link").ClickAsync();
        Dialogs.Shows("This link works only on the computer that runs the server.");

        var settings = Context.Render<LabSettingsPage>();
        await settings.Field(AddressLabel).ChangeAsync("lab-pc:5080");
        await settings.Button("Save").ClickAsync();
        settings.Shows("The server's address is http:// or https://");
        await settings.Field(AddressLabel).ChangeAsync("https://nirs.example.org/");
        await settings.Button("Save").ClickAsync();

        await users.Button("Password link").ClickAsync();
        await OpenPairingAsync();
        Dialogs.Shows("https://nirs.example.org/screen");
        Assert.Contains("https://nirs.example.org/welcome?", Dialogs.Markup, StringComparison.Ordinal);
        Assert.DoesNotContain("This link works only", Dialogs.Text(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_pairing_code_that_was_replaced_is_no_longer_shown()
    {
        await OpenPairingAsync();
        Dialogs.WaitForElement("[data-testid=pairing-code]");

        var pairing = Lab.Get<ScreenPairing>();
        await pairing.RedeemAsync(await pairing.OfferCodeAsync(Lab.Operator, Lab.RigId));

        Dialogs.Shows("This code no longer works");
    }

    [Fact]
    public async Task Consent_in_the_year_26_is_refused()
    {
        var subject = new Subject
        {
            StudyId = Lab.StudyId,
            Code = "P-02",
            ConsentDate = new DateOnly(26, 3, 1),
        };

        await Wait.RefusedAsync("all four digits", () => Lab.Get<SubjectService>().SaveAsync(Lab.Operator, subject));
    }

    [Fact]
    public async Task Devices_that_could_not_run_are_not_saved()
    {
        var rig = await Lab.Get<RigService>().GetAsync(Lab.RigId);
        Task SaveAsync(params DeviceSettings[] devices) =>
            Lab.Get<RigService>().SaveDevicesAsync(Lab.Operator, rig, devices);

        await Wait.RefusedAsync("Name the stream", () => SaveAsync(new LslSettings("")));
        await Wait.RefusedAsync("sample rate", () => SaveAsync(new SerialSettings("COM3") { RateHz = -1 }));
        ColumnMapping[] map = [new(ColumnRole.Intensity, "left")];
        await Wait.RefusedAsync("S1_D1", () => SaveAsync(new SerialSettings("COM3") { Map = map }));
        await Wait.RefusedAsync("optical", () => SaveAsync(new SimulatorSettings(), new SimulatorSettings()));
    }

    [Fact]
    public async Task An_edit_of_the_channel_map_is_saved_without_being_tested_first()
    {
        using var buffer = new FieldTripServer();
        using var sender = new Peer(50, (sample, _) => buffer.Samples = sample + 1);
        var rigs = Lab.Get<RigService>();
        await rigs.SaveDevicesAsync(Lab.Operator, await rigs.GetAsync(Lab.RigId), [buffer.Settings]);
        var page = Context.Render<DevicesPage>(parameters => parameters.Add(page => page.RigId, Lab.RigId));
        await page.Button("Test connection").ClickAsync();

        await page.Field("Column 1 name").ChangeAsync("Oz");
        page.Shows("Not saved");
        await page.Button("Save").ClickAsync();

        var saved = (InstrumentSettings)Assert.Single((await rigs.GetAsync(Lab.RigId)).Devices());
        Assert.Equal("Oz", saved.Map![0].Name);
    }

    [Fact]
    public async Task A_field_with_a_problem_stays_on_show_when_its_setting_no_longer_applies()
    {
        var design = Starters.Blank with { Name = "Circles", Feedback = new FeedbackDesign(FeedbackDisplay.Circles) };
        var saved = await Lab.Get<ProtocolService>().CreateAsync(Lab.Operator, Lab.StudyId, design, []);
        var page = Context.Render<DesignerPage>(parameters => parameters.Add(page => page.Id, saved.Id));

        await page.Field("Decision every (s)").InputAsync("0");
        await ChooseAsync(page, "Display", "Thermometer");
        await page.Field("Decision every (s)").InputAsync("3");
        await page.Button("Save").ClickAsync();

        var stored = await Lab.Get<ProtocolService>().GetAsync(Lab.Operator, saved.Id);
        Assert.Equal(FeedbackDisplay.Thermometer, stored.Design().Feedback!.Display);
    }

    [Fact]
    public async Task An_approval_that_lapsed_stays_lapsed_after_a_later_one()
    {
        var id = await Lab.AddSessionAsync(Lab.SubjectId, seed: 1, trials: 1);
        var reviews = Lab.Get<ReviewService>();
        Task ApproveAsync() => reviews.AnnotateAsync(Lab.Supervisor, id, new() { Kind = AnnotationKind.Approval });
        var mark = new Annotation
        {
            Kind = AnnotationKind.BadSpan,
            OnsetSeconds = 1,
            DurationSeconds = 2,
        };

        await ApproveAsync();
        await reviews.AnnotateAsync(Lab.Operator, id, mark);
        await ApproveAsync();
        await Wait.RefusedAsync("approved already", ApproveAsync);

        var review = await reviews.OpenAsync(Lab.Operator, id);
        var approvals = review.Layer.Annotations.Where(note => note.Kind == AnnotationKind.Approval);
        Assert.Equal([true, false], approvals.Select(review.IsLapsed));
    }

    [Fact]
    public async Task Events_that_were_imported_meanwhile_are_not_removed_unseen()
    {
        var id = await Lab.AddSessionAsync(Lab.SubjectId, seed: 1, trials: 1);
        var seen = await Lab.Get<SessionService>().GetAsync(Lab.Operator, id);
        var tables = Lab.Get<EventTables>();

        await tables.ImportAsync(Lab.Operator, id, "onset,duration,label\n10,5,x"u8.ToArray());

        await Wait.RefusedAsync("Nothing was removed", () => tables.RemoveImportedAsync(Lab.Operator, id, seen));
    }

    private Task OpenPairingAsync()
    {
        var button = Context.Render<ScreenButton>(parameters => parameters.Add(button => button.RigId, Lab.RigId));
        return button.Button("Subject screen").ClickAsync();
    }
}
