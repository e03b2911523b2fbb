using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Protocols;
using NirsLab.Lab.Studies;
using NirsLab.Protocols;
using NirsLab.Protocols.Design;
using NirsLab.Web.Features.Protocols.Designer;

namespace NirsLab.Web.Features.Protocols;

public sealed partial class ProtocolsPage
{
    private static readonly (Protocol, string)[] Templates =
    [
        (Starters.Blank, "Blank"),
        .. BuiltInProtocols.All.Select(design => (design, design.Name)),
    ];

    private List<Row>? _rows;
    private List<Study> _studies = [];
    private bool _asking;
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

    private IEnumerable<Row> Shown =>
        _rows?.Where(row => MatchesSearch(row.Saved.Name, row.Design.Description, row.Saved.Study?.Name)) ?? [];

    private protected override async Task LoadAsync(Caller caller) =>
        (_studies, _rows) = (await Studies.JoinedAsync(caller), (await Protocols.ListAsync(caller)).ConvertAll(Row.Of));

    private void AskNew()
    {
        _asking = true;
        _original = null;
        _name = "";
        _studyId = _studies[0].Id;
        _template = Starters.Blank;
    }

    private void AskDuplicate(SavedProtocol original)
    {
        var taken = _rows!.Where(row => row.Saved.StudyId == original.StudyId).Select(row => row.Saved.Name);
        (_asking, _original, _name, _studyId) = (true, original, FreeName.From(original.Name, taken), original.StudyId);
    }

    private async Task CreateAsync() =>
        Open(
            _original is null
                ? await Protocols.CreateAsync(await CallerAsync(), _studyId, _template with { Name = _name ?? "" }, [])
                : await Exchange.DuplicateAsync(await CallerAsync(), _original.Id, _studyId, _name ?? "")
        );

    private void Open(SavedProtocol saved) => Navigation.NavigateTo($"/protocols/{saved.Id}");

    private async Task DeleteAsync(SavedProtocol saved)
    {
        var confirmed =
            saved.Version == 1
                ? await ConfirmAsync(
                    $"Delete {saved.Name}?",
                    "No session has used it. This cannot be undone; export it first to keep a copy.",
                    "Delete"
                )
                : await ConfirmAsync(
                    $"Delete version {saved.Version} of {saved.Name}?",
                    $"No session has used it. Version {saved.Version - 1} becomes the latest again.",
                    "Delete"
                );
        if (confirmed)
        {
            await AttemptAsync(caller => Protocols.DeleteAsync(caller, saved.Id, saved.Revision));
            await ReloadAsync();
        }
    }

    private sealed record Row(SavedProtocol Saved, Protocol Design, string Length, int? Trials)
    {
        public static Row Of(SavedProtocol saved)
        {
            var design = saved.Design();
            var timeline = design.Problems() is [] ? design.Expand(seed: 1) : null;
            return new Row(
                saved,
                design,
                timeline is null ? "Needs mending" : DesignerWording.Length(design, timeline),
                timeline?.TrialCount
            );
        }
    }
}
