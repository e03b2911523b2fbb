using Microsoft.AspNetCore.Components;
using NirsLab.Signal;
using NirsLab.Signal.Catalog;

namespace NirsLab.Web.Features.Pipelines;

/// <summary>One stage in the pipeline editor, with a field for each of the settings that it declares.</summary>
public sealed partial class StageCard
{
    private string? _refusal;

    // This is part of the fields' key. When a value is refused, the fields are thus made anew and show the old value
    // again.
    private int _refusalCount;

    [Parameter, EditorRequired]
    public Stage Stage { get; set; } = null!;

    /// <summary>The stage's place in its pipeline, counted from 1.</summary>
    [Parameter]
    public int Number { get; set; }

    /// <summary>How many stages the pipeline has.</summary>
    [Parameter]
    public int Count { get; set; }

    /// <summary>Why the stage cannot run where it is, or null if it can.</summary>
    [Parameter]
    public string? ErrorMessage { get; set; }

    /// <summary>Whether the preview shows this stage's effect alone.</summary>
    [Parameter]
    public bool IsCompared { get; set; }

    [Parameter]
    public EventCallback<Stage> Changed { get; set; }

    /// <summary>Is told by how many places the stage is to move down.</summary>
    [Parameter]
    public EventCallback<int> Moved { get; set; }

    [Parameter]
    public EventCallback Removed { get; set; }

    [Parameter]
    public EventCallback Compared { get; set; }

    private StageKind Kind => StageCatalog.Of(Stage);

    protected override void OnParametersSet() => _refusal = null;

    private async Task SetAsync(Setting changed, string text)
    {
        var settings = Kind.Settings.Select(setting =>
            (setting.Key, setting == changed ? text : setting.TextOf(Stage))
        );
        try
        {
            await Changed.InvokeAsync(Kind.Create(settings));
        }
        catch (InputException error)
        {
            _refusal = error.Message;
            _refusalCount++;
        }
    }
}
