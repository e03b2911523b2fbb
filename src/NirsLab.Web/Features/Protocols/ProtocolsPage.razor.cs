using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Protocols;
using NirsLab.Lab.Studies;
using NirsLab.Protocols;
using NirsLab.Protocols.Design;
using NirsLab.Web.Features.Protocols.Designer;

namespace NirsLab.Web.Features.Protocols;

/// <summary>
/// The page that lists the protocols of the user's studies, and creates, duplicates and deletes them.
/// </summary>
public sealed partial class ProtocolsPage
{
    private static readonly (Protocol, string)[] TemplateOptions =
    [
        (Starters.Blank, "Blank"),
        .. BuiltInProtocols.All.Select(design => (design, design.Name)),
    ];

    private List<Row>? _rows;
    private List<Study> _studies = [];

    // The dialog duplicates the original if there is one, and otherwise starts from the template.
    private bool _isAsking;
    private SavedProtocol? _original;
    private Protocol _template = Starters.Blank;
    private string _name = "";
    private int _studyId;

    [Inject]
    private ProtocolService Protocols { get; set; } = null!;

    [Inject]
    private ProtocolExchange Exchange { get; set; } = null!;

    [Inject]
    private StudyService Studies { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    private List<Row>? Matching =>
        _rows?.FindAll(row => MatchesSearch(row.Saved.Name, row.Design.Description, row.Saved.Study?.Name));

    private IEnumerable<(int, string)> StudyOptions => _studies.Select(study => (study.Id, study.Name));

    private string DialogTitle => _original is null ? "New protocol" : $"Duplicate {_original.Name}";

    private string TemplateDescription =>
        _template.Description is ""
            ? "One condition, an opening rest and a run of trials, for you to change."
            : _template.Description;

    private protected override async Task LoadAsync(Caller caller)
    {
        _studies = await Studies.JoinedAsync(caller);
        var protocols = await Protocols.ListAsync(caller);
        _rows = protocols.ConvertAll(Row.Of);
    }

    private void AskForNew()
    {
        _original = null;
        _template = Starters.Blank;
        _name = "";
        _studyId = _studies[0].Id;
        _isAsking = true;
    }

    private void AskForDuplicate(SavedProtocol original)
    {
        var takenNames = _rows!.Where(row => row.Saved.StudyId == original.StudyId).Select(row => row.Saved.Name);
        _original = original;
        _name = FreeName.From(original.Name, takenNames);
        _studyId = original.StudyId;
        _isAsking = true;
    }

    private async Task CreateAsync(Caller caller)
    {
        var created = _original is null
            ? await Protocols.CreateAsync(caller, _studyId, _template with { Name = _name }, [])
            : await Exchange.DuplicateAsync(caller, _original.Id, _studyId, _name);
        OpenDesigner(created);
    }

    private void OpenDesigner(SavedProtocol saved) => Navigation.NavigateTo($"/protocols/{saved.Id}");

    private async Task DeleteAsync(SavedProtocol saved)
    {
        if (await ConfirmDeletionAsync(saved))
        {
            await AttemptAsync(caller => Protocols.DeleteAsync(caller, saved.Id, saved.Revision));
            await ReloadAsync();
        }
    }

    private Task<bool> ConfirmDeletionAsync(SavedProtocol saved)
    {
        if (saved.Version == 1)
        {
            return ConfirmAsync(
                $"Delete {saved.Name}?",
                "No session has used it. This cannot be undone; export it first to keep a copy.",
                "Delete"
            );
        }

        return ConfirmAsync(
            $"Delete version {saved.Version} of {saved.Name}?",
            $"No session has used it. Version {saved.Version - 1} becomes the latest again.",
            "Delete"
        );
    }

    /// <summary>Holds what the table shows of one protocol.</summary>
    private sealed record Row(SavedProtocol Saved, Protocol Design, string Length, int? TrialCount)
    {
        public static Row Of(SavedProtocol saved)
        {
            var design = saved.Design();
            if (design.Problems().Count > 0)
            {
                return new Row(saved, design, "Needs mending", TrialCount: null);
            }

            var timeline = design.Expand(seed: 1);
            return new Row(saved, design, DesignerWording.Length(design, timeline), timeline.TrialCount);
        }
    }
}
