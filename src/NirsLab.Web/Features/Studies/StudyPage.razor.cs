using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;
using NirsLab.Analysis.Studies;
using NirsLab.Lab.Studies;
using NirsLab.Web.Components;

namespace NirsLab.Web.Features.Studies;

/// <summary>The study view, which pools the sessions of one protocol across subjects.</summary>
public sealed partial class StudyPage
{
    private StudyResults? _results;

    [Parameter]
    public int Id { get; set; }

    [SupplyParameterFromQuery(Name = "protocol")]
    private string? AskedProtocol { get; set; }

    [Inject]
    private StudyResultsService Studies { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    [Inject]
    private IJSRuntime Js { get; set; } = null!;

    /// <summary>The protocol whose sessions are pooled, or null if the study has no sessions.</summary>
    private string? Protocol =>
        _results!.Protocols.Contains(AskedProtocol) ? AskedProtocol : _results.Protocols.ElementAtOrDefault(0);

    private IEnumerable<(string, string)> ProtocolOptions =>
        _results!.Protocols.Select(name => (name, StudyResults.Title(name)));

    private protected override async Task LoadAsync(Caller caller) => _results = await Studies.GetAsync(caller, Id);

    private static string ScopeOf(StudyResults results, string protocol)
    {
        var size = StudyWording.Size(results.Usable(protocol));
        var sessions = results.Sessions.Where(session => StudyResults.ProtocolOf(session) == protocol);
        var exclusions = StudyWording.Exclusions(sessions);
        return exclusions.Length == 0 ? $"{size}." : $"{size}. Left out: {exclusions}.";
    }

    /// <summary>Returns a text that changes whenever other sessions would be pooled.</summary>
    private static string KeyOf(StudyResults results, string protocol)
    {
        var sessionIds = results.Usable(protocol).Select(numbered => numbered.Session.Id);
        return $"{results.Study.Id} {protocol} {string.Join(' ', sessionIds)}";
    }

    private async Task DownloadAsync(string protocol, GroupResponses responses) =>
        await AttemptAsync(async caller =>
        {
            // The study is loaded again, since its sessions or members may have changed while the page was open.
            var current = await Studies.GetAsync(caller, Id);
            if (KeyOf(current, protocol) != KeyOf(_results!, protocol))
            {
                _results = current;
                throw new InputException(
                    "The sessions have changed, and are being averaged again. Download once that is done."
                );
            }

            var table = await Studies.ExportAsync(caller, current, protocol, responses, Closing);
            await Js.SaveFileAsync("study-results.csv", table);
        });
}
