using Bunit;
using NirsLab.Analysis.Events;
using NirsLab.Devices.Simulator;
using NirsLab.Lab.Accounts;
using NirsLab.Lab.Administration;
using NirsLab.Lab.Live;
using NirsLab.Lab.Montages;
using NirsLab.Lab.Pipelines;
using NirsLab.Lab.Protocols;
using NirsLab.Lab.Review;
using NirsLab.Lab.Rigs;
using NirsLab.Lab.Sessions;
using NirsLab.Lab.Studies;
using NirsLab.Lab.Subjects;
using NirsLab.Signal;
using NirsLab.Storage.Catalog;
using NirsLab.Tests.Support.Lab;
using NirsLab.Web.Components;
using NirsLab.Web.Features.Accounts;
using NirsLab.Web.Features.Administration;
using NirsLab.Web.Features.Decoders;
using NirsLab.Web.Features.Devices;
using NirsLab.Web.Features.Feedback;
using NirsLab.Web.Features.Imports;
using NirsLab.Web.Features.Live;
using NirsLab.Web.Features.Montages;
using NirsLab.Web.Features.Pipelines;
using NirsLab.Web.Features.Protocols;
using NirsLab.Web.Features.Protocols.Designer;
using NirsLab.Web.Features.Review;
using NirsLab.Web.Features.Review.Views;
using NirsLab.Web.Features.Rigs;
using NirsLab.Web.Features.Sessions;
using NirsLab.Web.Features.Studies;
using NirsLab.Web.Features.Subjects;
using NirsLab.Web.Features.Tokens;
using View = Bunit.IRenderedComponent<Microsoft.AspNetCore.Components.IComponent>;

namespace NirsLab.Tests.Unit.Components;

// This part holds the table of forms, and fills in each of them as its user would.
public sealed partial class EveryFormTests
{
    private const string Mine = "Mine";
    private const string Theirs = "Theirs";
    private const string OnlyAdds = "It only adds something, and overwrites nothing.";

    private static readonly Dictionary<string, FormCase> Cases = new()
    {
        [nameof(StudyEditor)] = new(test => test.EditStudyAsync(), typeof(Study)),
        [nameof(SubjectsPage)] = new(test => test.EditSubjectAsync(), typeof(Subject)),
        [nameof(RigEditor)] = new(test => test.EditRigAsync(), typeof(Rig)),
        [nameof(DevicesPage)] = new(test => test.EditDevicesAsync(), typeof(Rig)),
        [nameof(SessionEditor)] = new(test => test.EditSessionAsync(), typeof(Session)),
        [nameof(NotesPanel)] = new(test => test.ApproveAsync(), typeof(Session)),
        [nameof(EventsPanel)] = new(test => test.AmendEventAsync(), typeof(Annotation)),
        [nameof(MontageEditorPage)] = new(test => test.EditMontageAsync(), typeof(SavedMontage)),
        [nameof(PipelineEditorPage)] = new(test => test.EditPipelineAsync(), typeof(SavedPipeline)),
        [nameof(DesignerPage)] = new(test => test.EditProtocolAsync(), typeof(SavedProtocol)),
        [nameof(LabSettingsPage)] = new(test => test.EditSettingsAsync(), typeof(LabSettings)),
        [nameof(UsersPage)] = new(test => test.EditRoleAsync(), typeof(LabUser)),
        [nameof(SetupBar)] = new(test => test.SetUpAsync(), typeof(Rig)),
        [nameof(MarkDialog)] = new(test => test.MarkChannelAsync(), Reason: OnlyAdds),
        [nameof(ProtocolsPage)] = new(test => test.NameProtocolAsync(), Reason: OnlyAdds),
        [nameof(TokensPage)] = new(test => test.NameTokenAsync(), Reason: OnlyAdds),
        [nameof(SessionControls)] = new(test => test.TypeMarkerAsync(), Reason: OnlyAdds),
        [nameof(ImportCard)] = new(test => test.DropTableAsync(), Reason: OnlyAdds),
        [nameof(ArmDialogs)] = new(test => test.UnblindAsync(), Reason: "A study can be unblinded only once."),
        [nameof(WithdrawalDialog)] = new(test => test.WithdrawAsync(), Reason: "It overwrites nobody's edit."),
        [nameof(TrainPage)] = new(Fill: null, Reason: "It only adds a decoder, whose name the catalog keeps unique."),
        [nameof(ImportButton)] = new(Fill: null, Reason: "It has no button: choosing a file adds a protocol."),
        [nameof(ReplayButton)] = new(Fill: null, Reason: "It stores nothing, and only opens a rig's page."),
    };

    private static async Task PressAsync(View view, string button)
    {
        view.Button(button);
        await view.InvokeAsync(() => view.Button(button).ClickAsync());
    }

    private static async Task TypeAsync(View view, string label, string text, bool isImmediate = false)
    {
        view.Field(label);
        await view.InvokeAsync(() =>
            isImmediate ? view.Field(label).InputAsync(text) : view.Field(label).ChangeAsync(text)
        );
    }

    private async Task<FilledForm> FillDialogAsync(
        View page,
        string opener,
        string label,
        string button = "Save",
        string text = Mine
    )
    {
        await PressAsync(page, opener);
        await TypeAsync(Dialogs, label, text);
        return new FilledForm(Dialogs, button);
    }

    private Task<int> SaveStudyAsync(string[] memberIds, bool isBlinded = false) =>
        Lab.Get<StudyService>().SaveAsync(Lab.Administrator, Lab.StudyId, "Study", "", memberIds, isBlinded);

    private async Task<FilledForm> EditStudyAsync() =>
        await FillDialogAsync(Context.Render<StudiesPage>(), "Edit", "Description") with
        {
            ChangeMeanwhile = () => SaveStudyAsync([Lab.Operator.Id]),
            Change = ": its members.",
        };

    private async Task<FilledForm> EditSubjectAsync()
    {
        var theirs = new Subject
        {
            Id = Lab.SubjectId,
            Code = "P-01",
            ConsentDate = new DateOnly(2021, 2, 3),
        };
        return await FillDialogAsync(Context.Render<SubjectsPage>(), "Edit", "Code") with
        {
            ChangeMeanwhile = () => Lab.Get<SubjectService>().SaveAsync(Lab.Administrator, theirs),
            Change = ": the date of consent.",
        };
    }

    private async Task<FilledForm> EditRigAsync() =>
        await FillDialogAsync(Context.Render<RigsPage>(), "Edit", "Location") with
        {
            ChangeMeanwhile = RenameRigAsync,
            Change = ": its name.",
        };

    private Task RenameRigAsync() => Lab.Get<RigService>().SaveAsync(Lab.Administrator, Lab.RigId, Theirs, "", null);

    private async Task<FilledForm> EditDevicesAsync()
    {
        var rig = await Lab.Get<RigService>().GetAsync(Lab.RigId);
        var page = Context.Render<DevicesPage>(parameters => parameters.Add(page => page.RigId, Lab.RigId));
        await PressAsync(page, "Remove");
        await PressAsync(page, "Oxymon");
        await TypeAsync(page, "File or folder, on the server", Mine);
        return new FilledForm(page, "Save")
        {
            ChangeMeanwhile = () =>
                Lab.Get<RigService>().SaveDevicesAsync(Lab.Administrator, rig, [new SimulatorSettings(5)]),
            Change = ": its devices.",
        };
    }

    private async Task<(View Page, string Id)> OpenReviewAsync(string query = "")
    {
        var id = await Lab.AddSessionAsync(Lab.SubjectId, seed: 1, trials: 1);
        Navigation.NavigateTo($"/sessions/{id}{query}");
        return (Context.Render<ReviewPage>(parameters => parameters.Add(page => page.Id, id)), id);
    }

    private async Task<FilledForm> EditSessionAsync()
    {
        var (page, id) = await OpenReviewAsync();
        return await FillDialogAsync(page, "Edit", "Remarks") with
        {
            ChangeMeanwhile = () => Lab.Get<SessionService>().EditAsync(Lab.Administrator, id, null, Theirs),
            Change = ": its remarks.",
        };
    }

    private async Task<FilledForm> ApproveAsync()
    {
        await SignInAsync(Lab.Supervisor);
        var (page, id) = await OpenReviewAsync();
        await TypeAsync(page, "Comment", Mine);
        var mark = new Annotation
        {
            Kind = AnnotationKind.BadSpan,
            OnsetSeconds = 1,
            DurationSeconds = 2,
        };
        return new FilledForm(page, "Approve")
        {
            ChangeMeanwhile = () => Lab.Get<ReviewService>().AnnotateAsync(Lab.Administrator, id, mark),
            Change = ": its marks and corrections.",
        };
    }

    private async Task<FilledForm> AmendEventAsync()
    {
        var (page, id) = await OpenReviewAsync();
        var review = await Lab.Get<ReviewService>().OpenAsync(Lab.Operator, id);
        var theirs = new Annotation
        {
            Kind = AnnotationKind.CorrectedEvent,
            EventId = review.Events.OfType<MarkerEvent>().First().Id,
            OnsetSeconds = 1,
            Label = Theirs,
        };
        return await FillDialogAsync(page, "Amend", "Label") with
        {
            ChangeMeanwhile = () => Lab.Get<ReviewService>().AnnotateAsync(Lab.Administrator, id, theirs),
            Change = $": it is now “{Theirs}”",
        };
    }

    private async Task<FilledForm> MarkChannelAsync()
    {
        var (page, _) = await OpenReviewAsync("?view=signals");
        var filled = await FillDialogAsync(page, "Mark a bad channel", "Reason", "Mark");
        await ChooseAsync(Dialogs, "Channel", "S");
        return filled;
    }

    private async Task<FilledForm> EditMontageAsync()
    {
        var montages = Lab.Get<MontageService>();
        var saved = await montages.SaveAsync(Lab.Operator, 0, "Cap", BuiltInMontages.All[0].Montage);
        var page = Context.Render<MontageEditorPage>(parameters => parameters.Add(page => page.Id, saved.Id));
        await TypeAsync(page, "Name", Mine);
        return new FilledForm(page, "Save")
        {
            ChangeMeanwhile = () => montages.SaveAsync(Lab.Administrator, saved.Id, Theirs, saved.Layout()),
            Change = ": its name.",
        };
    }

    private async Task<FilledForm> EditPipelineAsync()
    {
        var pipelines = Lab.Get<PipelineService>();
        var design = PipelineDesign.Live with { Name = Mine };
        var saved = await pipelines.SaveAsync(Lab.Operator, design, null);
        var page = Context.Render<PipelineEditorPage>(parameters => parameters.Add(page => page.Id, saved.Id));
        await ChooseAsync(page, "For", "Offline only");
        return new FilledForm(page, "Save")
        {
            ChangeMeanwhile = () => pipelines.SaveAsync(Lab.Administrator, design, saved),
            Change = ": it is now at version 2.",
        };
    }

    private async Task<FilledForm> EditProtocolAsync()
    {
        var protocols = Lab.Get<ProtocolService>();
        var saved = await protocols.GetAsync(Lab.Operator, await Lab.ProtocolIdAsync("demo"));
        var page = Context.Render<DesignerPage>(parameters => parameters.Add(page => page.Id, saved.Id));
        await TypeAsync(page, "Name", Mine, isImmediate: true);
        var theirs = saved.Design() with { Description = Theirs };
        return new FilledForm(page, "Save")
        {
            ChangeMeanwhile = () => protocols.SaveAsync(Lab.Administrator, saved.Id, saved.Revision, theirs),
        };
    }

    private async Task<FilledForm> EditSettingsAsync()
    {
        await SignInAsync(Lab.Administrator);
        var page = Context.Render<LabSettingsPage>();
        await TypeAsync(page, "Other computers", Mine);
        return new FilledForm(page, "Save")
        {
            ChangeMeanwhile = () =>
                Lab.Get<LabSettingsService>().SaveAsync(Lab.Administrator, new() { BackupsKept = 3 }),
            Change = ": the backups to keep.",
        };
    }

    private async Task<FilledForm> EditRoleAsync()
    {
        await SignInAsync(Lab.Administrator);
        var page = Context.Render<UsersPage>();
        await TypeAsync(page, "Search Users", Lab.Outsider.Name, isImmediate: true);
        await PressAsync(page, "Edit");
        await ChooseAsync(Dialogs, "Role", "Administrator");
        return new FilledForm(Dialogs, "Save")
        {
            ChangeMeanwhile = () =>
                Lab.Get<AccountService>().SetRoleAsync(Lab.Administrator, Lab.Outsider.Id, Role.Supervisor),
            Change = ": the role is now Supervisor.",
            Typed = "value=\"Administrator\"",
        };
    }

    private async Task<FilledForm> SetUpAsync()
    {
        var rig = await Lab.Get<RigService>().GetAsync(Lab.RigId);
        var bar = Context.Render<SetupBar>(parameters => parameters.Add(bar => bar.Rig, rig));
        await ChooseAsync(bar, "Subject", "P-01");
        await ChooseAsync(bar, "Protocol", "None");
        await TypeAsync(bar, "Seed", "4711");

        return new FilledForm(bar, "Start") { ChangeMeanwhile = RenameRigAsync, Typed = "4711" };
    }

    private Task<FilledForm> NameProtocolAsync() =>
        FillDialogAsync(Context.Render<ProtocolsPage>(), "New protocol", "Name", "Create");

    private Task<FilledForm> NameTokenAsync() =>
        FillDialogAsync(Context.Render<TokensPage>(), "New token", "Name", "Make token");

    private Task<FilledForm> WithdrawAsync() =>
        FillDialogAsync(Context.Render<SubjectsPage>(), "Withdraw", "Type P-01 to confirm", "Erase for good", "P-01");

    private async Task<FilledForm> UnblindAsync()
    {
        await SaveStudyAsync([Lab.Supervisor.Id], isBlinded: true);
        await SignInAsync(Lab.Supervisor);
        return await FillDialogAsync(Context.Render<StudiesPage>(), "Unblind", "Reason", "Unblind");
    }

    private async Task<FilledForm> TypeMarkerAsync()
    {
        var live = await Lab.Get<LiveService>().RecordAsync(Lab.Operator, Lab.Setup);
        var controls = Context.Render<SessionControls>(parameters =>
            parameters
                .Add(bar => bar.Session, live)
                .Add(bar => bar.Status, live.Status())
                .Add(bar => bar.InControl, true)
        );
        await TypeAsync(controls, "Marker", Mine, isImmediate: true);
        return new FilledForm(controls, "Add marker") { CountStored = CountMarkersAsync };

        // Events are stored in order, so all earlier markers are there once this note is.
        async Task<int> CountMarkersAsync()
        {
            var text = $"{Guid.NewGuid()}";
            live.AddNote(Lab.Operator.AsLiveSessionOperator(), text);
            IReadOnlyList<SessionEvent> events = [];
            await Wait.UntilAsync(async () =>
            {
                events = (await Lab.Get<ReviewService>().OpenAsync(Lab.Operator, live.SessionId!)).Events;
                return events.OfType<NoteEvent>().Any(note => note.Text == text);
            });
            return events.OfType<MarkerEvent>().Count();
        }
    }

    private async Task<FilledForm> DropTableAsync()
    {
        var path = Lab.Temp.PathOf("light.csv");
        var rows = Enumerable.Range(0, 200).Select(row => $"{row},1,2");
        await File.WriteAllLinesAsync(path, ["time,S1_D1 760,S1_D1 850", .. rows]);
        var subjects = await Lab.Get<SubjectService>().ListAsync(Lab.Operator);
        var card = Context.Render<ImportCard>(parameters =>
            parameters.Add(card => card.FilePath, path).Add(card => card.Subjects, subjects)
        );
        await TypeAsync(card, "Source–detector distance (mm)", "30");
        await ChooseAsync(card, "Subject", "P-01");
        return new FilledForm(card, "Create session");
    }

    /// <summary>Says how one form is tested.</summary>
    /// <param name="Fill">Opens the form and fills it in. It is null if no click on the form can store twice.</param>
    /// <param name="Edits">What a stale save of the form could undo, or null if nothing.</param>
    /// <param name="Reason">Why a case does not apply.</param>
    private sealed record FormCase(
        Func<EveryFormTests, Task<FilledForm>>? Fill,
        Type? Edits = null,
        string? Reason = null
    );

    /// <summary>Holds a form that is filled in, and the words on the button that saves it.</summary>
    private sealed record FilledForm(View View, string Button)
    {
        /// <summary>Has the administrator change the same thing.</summary>
        public Func<Task>? ChangeMeanwhile { get; init; }

        /// <summary>How the refusal names that change.</summary>
        public string Change { get; init; } = ".";

        public string Typed { get; init; } = Mine;

        /// <summary>Counts what has been stored, for a form whose saves the audit log does not list.</summary>
        public Func<Task<int>>? CountStored { get; init; }
    }
}
