using Microsoft.AspNetCore.Components;
using NirsLab.Analysis.Feedback;

namespace NirsLab.Web.Features.Feedback;

/// <summary>
/// Says how the awareness monitor has done: its false alarms at rest, and how soon it detected the tasks.
/// </summary>
public sealed partial class AwarenessView
{
    private const double SecondsPerHour = 3600;

    [Parameter, EditorRequired]
    public AwarenessReport Report { get; set; } = null!;

    /// <summary>Whether the session is still running, when the last alarm matters more than the statistics.</summary>
    [Parameter]
    public bool IsLive { get; set; }

    private string DescribeShares() =>
        $"{Report.PositiveAtRest:0%} of the decisions at rest were positive, and {Report.PositiveInTasks:0%} in tasks.";

    private string DescribeExpectation()
    {
        var falseAlarmsPerHour = SecondsPerHour / Report.ExpectedSeconds(Report.PositiveAtRest);
        var text = $"Independent decisions would give {falseAlarmsPerHour:0.0#} false alarms an hour";
        if (Report.PositiveInTasks > 0)
        {
            text += $" and detection after {Report.ExpectedSeconds(Report.PositiveInTasks):0} s";
        }

        return $"{text}.";
    }
}
