using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Reports;

/// <summary>Lays a report out as a whole HTML page, with its styles and images inside it.</summary>
public sealed partial class ReportDocument
{
    private const int MaxEstimates = 8;

    [Parameter, EditorRequired]
    public Report Report { get; set; } = null!;
}
