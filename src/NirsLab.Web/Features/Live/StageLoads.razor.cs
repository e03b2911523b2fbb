using Microsoft.AspNetCore.Components;
using NirsLab.Acquisition;

namespace NirsLab.Web.Features.Live;

/// <summary>
/// Shows what share of real time each stage of the live pipeline takes, and how long it delays the signal.
/// </summary>
public sealed partial class StageLoads
{
    private readonly List<Row> _rows = [];
    private double _totalShare;
    private double _totalDelaySeconds;

    [Parameter, EditorRequired]
    public LiveSession Session { get; set; } = null!;

    private string PipelineName => Session.Plan.Pipeline?.Name ?? "Default live";

    protected override void OnParametersSet()
    {
        var loads = Session.StageLoads();
        _rows.Clear();
        foreach (var (isEeg, load) in loads)
        {
            var title = isEeg ? $"EEG: {load.Title}" : load.Title;
            _rows.Add(new Row(title, load.BudgetShare, load.DelaySeconds));
        }

        // The optical and EEG stages run side by side, so their delays do not add up. The total is that of whichever
        // kind is listed first.
        var firstChain = loads.Where(entry => entry.IsEeg == loads[0].IsEeg);
        _totalDelaySeconds = firstChain.Sum(entry => entry.Load.DelaySeconds);
        _totalShare = _rows.Sum(row => row.Share);
    }

    private static string Percent(double share) => $"{100 * share:0.000}%";

    /// <summary>Holds what the table shows of one stage.</summary>
    private sealed record Row(string Title, double Share, double DelaySeconds);
}
