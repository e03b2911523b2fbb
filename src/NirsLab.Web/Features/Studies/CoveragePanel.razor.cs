using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Studies;

namespace NirsLab.Web.Features.Studies;

/// <summary>The table of which subject has done which protocol, and how well.</summary>
public sealed partial class CoveragePanel
{
    [CascadingParameter]
    private StudyResults Study { get; set; } = null!;

    private static string LinkTo(Subject subject, string protocol) =>
        $"/sessions?subject={subject.Id}&protocol={Uri.EscapeDataString(protocol)}";

    private static string CountOf(List<Session> sessions) => Wording.Count(sessions.Count, "session");

    private static string ExclusionsOf(List<Session> sessions)
    {
        var exclusions = StudyWording.Exclusions(sessions);
        return exclusions.Length == 0 ? "" : $" ({exclusions})";
    }

    private static string MeanOf(IEnumerable<double?> shares, Func<double, string> asPercent)
    {
        var known = shares.OfType<double>().ToList();
        return known.Count == 0 ? "–" : $"{asPercent(known.Average())} over {Wording.Count(known.Count, "session")}";
    }
}
