using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;
using NirsLab.Lab.Accounts;
using NirsLab.Lab.Studies;
using NirsLab.Web.Features.Feedback;

namespace NirsLab.Web.Features.Studies;

public sealed partial class StudiesPage
{
    private List<StudyRow>? _studies;
    private List<Account> _accounts = [];
    private Study _draft = new();
    private HashSet<string> _memberIds = [];
    private ArmDialogs _arms = null!;
    private bool _editing;

    [Inject]
    private StudyService Studies { get; set; } = null!;

    [Inject]
    private AccountService Accounts { get; set; } = null!;

    [Inject]
    private StudyExport Export { get; set; } = null!;

    [Inject]
    private IJSRuntime Js { get; set; } = null!;

    private IEnumerable<StudyRow> Shown =>
        _studies?.Where(row => MatchesSearch(row.Study.Name, row.Study.Description, MembersOf(row.Study))) ?? [];

    private protected override async Task LoadAsync(Caller caller) => _studies = await Studies.ListAsync(caller);

    private static string MembersOf(Study study) =>
        string.Join(", ", study.Members.Select(member => member.UserName).Order());

    // Described first, so that a refusal shows here and not as a failed download.
    private Task<bool> DownloadBidsAsync(Study study) =>
        AttemptAsync(async caller =>
        {
            await Export.DescribeAsync(caller, study.Id);
            await Js.InvokeVoidAsync("nirslabDownload", $"/api/v1/studies/{study.Id}/bids");
        });

    private Task<bool> EditAsync(Study? study) =>
        AttemptAsync(async caller =>
        {
            _accounts = await Accounts.ListAsync(caller);
            _draft = new Study
            {
                Id = study?.Id ?? 0,
                Name = study?.Name ?? "",
                Description = study?.Description ?? "",
                IsBlinded = study?.IsBlinded == true,
            };
            _memberIds = study is null ? [caller.Id] : [.. study.Members.Select(member => member.Id)];
            _editing = true;
        });
}
