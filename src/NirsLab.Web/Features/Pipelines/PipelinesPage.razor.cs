using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Pipelines;
using NirsLab.Signal;

namespace NirsLab.Web.Features.Pipelines;

/// <summary>The page that lists the latest version of each of the lab's pipelines.</summary>
public sealed partial class PipelinesPage
{
    private List<Row>? _rows;

    [Inject]
    private PipelineService Pipelines { get; set; } = null!;

    private List<Row>? Shown => _rows?.FindAll(row => MatchesSearch(row.Saved.Name, row.StageTitles));

    private protected override async Task LoadAsync(Caller caller)
    {
        var pipelines = await Pipelines.ListAsync();
        _rows = pipelines.ConvertAll(RowOf);
    }

    private static Row RowOf(SavedPipeline saved)
    {
        var design = saved.Design();
        var titles = TitlesOf(design.Optical);
        if (design.Eeg.Count > 0)
        {
            titles += $"; EEG: {TitlesOf(design.Eeg)}";
        }

        return new Row(saved, design.IsLive, titles);
    }

    private static string TitlesOf(IEnumerable<Stage> stages) =>
        string.Join(" → ", stages.Select(stage => stage.Title));

    private sealed record Row(SavedPipeline Saved, bool IsLive, string StageTitles);
}
