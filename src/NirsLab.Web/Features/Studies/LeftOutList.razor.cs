using Microsoft.AspNetCore.Components;
using NirsLab.Analysis.Studies;

namespace NirsLab.Web.Features.Studies;

/// <summary>Lists the sessions and the pairs that a group average leaves out.</summary>
public sealed partial class LeftOutList
{
    [CascadingParameter]
    private GroupResponses Responses { get; set; } = null!;

    private List<SessionResponses> WithMasks => [.. Responses.Sessions.Where(session => session.Masked.Count > 0)];

    private static string NameOf(SessionKey key) => $"{key.Subject}, session {key.Number}";
}
