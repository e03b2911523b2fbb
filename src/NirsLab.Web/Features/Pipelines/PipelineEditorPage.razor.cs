using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Pipelines;
using NirsLab.Signal;
using NirsLab.Signal.Catalog;

namespace NirsLab.Web.Features.Pipelines;

/// <summary>The page on which a user puts stages in order, sees their effect, and saves them as a pipeline.</summary>
public sealed partial class PipelineEditorPage
{
    private static readonly (bool, string)[] PurposeOptions = [(true, "Live and offline"), (false, "Offline only")];

    private List<SavedPipeline> _versions = [];
    private PipelineDesign? _design;
    private string _storedJson = "";
    private int? _loadedId;
    private bool _isEeg;
    private int? _comparedIndex;

    /// <summary>The version to edit, or null for a new pipeline.</summary>
    [Parameter]
    public int? Id { get; set; }

    [Inject]
    private PipelineService Pipelines { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    private bool IsChanged => CanOperate && _design is not null && StoredJson.Write(_design) != _storedJson;

    private string SaveState
    {
        get
        {
            if (IsChanged)
            {
                return "Not saved";
            }

            return Id is null ? "" : "Saved";
        }
    }

    private StreamKind Input => _isEeg ? StreamKind.Eeg : StreamKind.Intensity;

    private IReadOnlyList<Stage> Stages => _isEeg ? _design!.Eeg : _design!.Optical;

    private IEnumerable<(bool, string)> SignalOptions =>
        [(false, $"Light ({_design!.Optical.Count})"), (true, $"EEG ({_design.Eeg.Count})")];

    private IEnumerable<(int, string)> VersionOptions =>
        _versions.Select(saved => (saved.Id, $"{saved.Version}, by {saved.Author}"));

    private IEnumerable<(StageKind, string)> KindOptions =>
        StageCatalog.Kinds.Where(SuitsSignal).Select(kind => (kind, kind.Title));

    private protected override async Task LoadAsync(Caller caller)
    {
        if (_design is not null && Id == _loadedId)
        {
            return;
        }

        _versions = Id is { } id ? await Pipelines.VersionsAsync(id) : [];
        var saved = _versions.Find(version => version.Id == Id);
        _design = saved is null ? PipelineDesign.Live with { Name = "" } : saved.Design();
        _storedJson = StoredJson.Write(_design);
        _loadedId = Id;
        _comparedIndex = null;
    }

    private bool SuitsSignal(StageKind kind)
    {
        var inputKinds = kind.Create().Takes;
        if (_isEeg)
        {
            return inputKinds.Contains(StreamKind.Eeg);
        }

        return inputKinds.Any(input => input is not (StreamKind.Eeg or StreamKind.Aux));
    }

    private void OpenVersion(int id) => Navigation.NavigateTo($"/pipelines/{id}");

    private void ChooseSignal(bool isEeg)
    {
        _isEeg = isEeg;
        _comparedIndex = null;
    }

    private void ToggleCompared(int index) => _comparedIndex = _comparedIndex == index ? null : index;

    private void Edit(Action<List<Stage>> change)
    {
        var stages = Stages.ToList();
        change(stages);
        _design = _isEeg ? _design! with { Eeg = stages } : _design! with { Optical = stages };
    }

    private void Add(StageKind kind)
    {
        var stage = kind.Create();
        var place = StagePlacement.PlaceFor(stage, Stages, Input);
        Edit(stages => stages.Insert(place, stage));
        _comparedIndex = place;
    }

    private void Replace(int index, Stage stage) => Edit(stages => stages[index] = stage);

    private void Remove(int index)
    {
        Edit(stages => stages.RemoveAt(index));
        _comparedIndex = null;
    }

    private void Move(int index, int places)
    {
        var other = index + places;
        Edit(stages => (stages[index], stages[other]) = (stages[other], stages[index]));
        _comparedIndex = null;
    }

    private async Task SaveAsync(Caller caller)
    {
        var design = _design!;
        var saved = await Pipelines.SaveAsync(caller, design, _versions.FirstOrDefault());
        _storedJson = StoredJson.Write(design);
        Navigation.NavigateTo($"/pipelines/{saved.Id}", replace: true);
    }
}
