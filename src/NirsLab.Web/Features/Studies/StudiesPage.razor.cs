using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;
using NirsLab.Lab.Studies;
using NirsLab.Web.Components;
using NirsLab.Web.Features.Feedback;

namespace NirsLab.Web.Features.Studies;

/// <summary>The page that lists studies with their members.</summary>
public sealed partial class StudiesPage
{
    private List<StudyRow>? _studies;
    private StudyEditor _editor = null!;
    private ArmDialogs _arms = null!;

    [Inject]
    private StudyService Studies { get; set; } = null!;

    [Inject]
    private StudyExport Export { get; set; } = null!;

    [Inject]
    private IJSRuntime Js { get; set; } = null!;

    private List<StudyRow>? Shown =>
        _studies?.FindAll(row => MatchesSearch(row.Study.Name, row.Study.Description, MembersOf(row.Study)));

    private protected override async Task LoadAsync(Caller caller) => _studies = await Studies.ListAsync(caller);

    private static string MembersOf(Study study) =>
        string.Join(", ", study.Members.Select(member => member.UserName).Order());

    private async Task DownloadBidsAsync(Study study) =>
        await AttemptAsync(async caller =>
        {
            // The export is described first, so that a refusal shows here and not as a failed download.
            await Export.DescribeAsync(caller, study.Id);
            await Js.DownloadAsync($"/api/v1/studies/{study.Id}/bids");
        });
}
