using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Routing;
using NirsLab.Lab.Pipelines;
using NirsLab.Signal;
using NirsLab.Signal.Catalog;

namespace NirsLab.Web.Features.Pipelines;

public sealed partial class PipelineEditorPage
{
    private List<SavedPipeline> _versions = [];
    private PipelineDesign? _design;
    private string _storedJson = "";
    private int? _loadedId;
    private bool _isEeg;
    private int? _compared;

    [Parameter]
    public int? Id { get; set; }

    [Inject]
    private PipelineService Pipelines { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    private bool IsChanged => CanOperate && _design is not null && StoredJson.Write(_design) != _storedJson;

    private IReadOnlyList<Stage> Stages => _isEeg ? _design!.Eeg : _design!.Optical;

    private IEnumerable<StageKind> Offered =>
        StageCatalog.Kinds.Where(kind =>
            kind.Create()
                .Takes.Any(takes => _isEeg ? takes == StreamKind.Eeg : takes is not (StreamKind.Eeg or StreamKind.Aux))
        );

    private protected override async Task LoadAsync(Caller caller)
    {
        if (_design is null || Id != _loadedId)
        {
            _versions = Id is { } id ? await Pipelines.VersionsAsync(id) : [];
            _design = _versions.Find(saved => saved.Id == Id)?.Design() ?? PipelineDesign.Live with { Name = "" };
            (_storedJson, _loadedId, _compared) = (StoredJson.Write(_design), Id, null);
        }
    }

    private void Set(List<Stage> stages) =>
        _design = _isEeg ? _design! with { Eeg = stages } : _design! with { Optical = stages };

    private void Replace(int index, Stage[] with)
    {
        _compared = with.Length == 1 ? _compared : null;
        Set([.. Stages.Take(index), .. with, .. Stages.Skip(index + 1)]);
    }

    private void Move(int index, int by)
    {
        var stages = Stages.ToList();
        (stages[index], stages[index + by], _compared) = (stages[index + by], stages[index], null);
        Set(stages);
    }

    /// <summary>
    /// A new stage goes where its kind of data is, and ahead of the filters, which would smear what it is to remove.
    /// </summary>
    private void Add(StageKind kind)
    {
        var stage = kind.Create();
        var data = _isEeg ? StreamKind.Eeg : StreamKind.Intensity;
        var fitting = new List<int>();
        for (
            var place = 0;
            place <= Stages.Count;
            data = place < Stages.Count ? Stages[place].Gives(data) : data, place++
        )
        {
            if (
                stage.Takes.Contains(data)
                && (stage.Takes.Contains(StreamKind.Aux) || place == 0 || Stages[place - 1].KeepsLevel)
            )
            {
                fitting.Add(place);
            }
        }

        _compared = fitting.DefaultIfEmpty(Stages.Count).Last();
        Set([.. Stages.Take(_compared.Value), stage, .. Stages.Skip(_compared.Value)]);
    }

    private Task<bool> StoreAsync() =>
        AttemptAsync(async caller =>
        {
            var saved = await Pipelines.SaveAsync(caller, _design!, _versions.FirstOrDefault());
            _storedJson = StoredJson.Write(_design);
            Navigation.NavigateTo($"/pipelines/{saved.Id}", replace: true);
        });

    private async Task ConfirmLeavingAsync(LocationChangingContext leaving)
    {
        if (
            IsChanged
            && !await ConfirmAsync("Leave without saving?", "Your changes to this pipeline will be lost.", "Leave")
        )
        {
            leaving.PreventNavigation();
        }
    }
}
