using Microsoft.AspNetCore.Components;
using NirsLab.Devices;
using NirsLab.Devices.Simulator;
using NirsLab.Lab.Montages;
using NirsLab.Lab.Pipelines;
using NirsLab.Lab.Rigs;
using NirsLab.Web.Components.Forms;

namespace NirsLab.Web.Features.Rigs;

/// <summary>The dialog in which an operator adds a rig or changes one.</summary>
public sealed partial class RigEditor
{
    private static readonly (bool, string)[] DeviceOptions =
    [
        (true, "Simulated subject"),
        (false, "Instruments: set them up next"),
    ];

    private List<SavedMontage> _montages = [];
    private List<SavedPipeline> _livePipelines = [];
    private Rig? _seen;
    private Rig _draft = new();
    private bool _isSimulated;
    private bool _isOpen;

    [Parameter]
    public EventCallback Saved { get; set; }

    [Inject]
    private RigService Rigs { get; set; } = null!;

    [Inject]
    private MontageService Montages { get; set; } = null!;

    [Inject]
    private PipelineService Pipelines { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    private bool IsNew => _draft.Id == 0;

    private IEnumerable<(int?, string)> MontageOptions =>
        _montages.Select(montage => (montage.Id, montage.Name)).OrNone("The device's own");

    private IEnumerable<(string?, string)> PipelineOptions =>
        SelectOptions.OfTexts(_livePipelines.Select(pipeline => pipeline.Name)).OrNone("Default");

    internal Task OpenAsync(Rig rig) =>
        AttemptAsync(async _ =>
        {
            var pipelines = await Pipelines.ListAsync();
            _livePipelines = pipelines.FindAll(pipeline => pipeline.Design().IsLive);
            _montages = await Montages.ListAsync();
            _draft = new Rig
            {
                Id = rig.Id,
                Name = rig.Name,
                Location = rig.Location,
                MontageId = rig.MontageId,
                PipelineName = rig.PipelineName,
                PublishesLsl = rig.PublishesLsl,
            };
            _seen = rig;
            _isSimulated = true;
            _isOpen = true;
            StateHasChanged();
        });

    private async Task SaveAsync(Caller caller)
    {
        // An existing rig's devices have a page of their own.
        var devices = IsNew ? FirstDevices() : null;
        var id = await Rigs.SaveAsync(
            caller,
            _draft.Id,
            _draft.Name,
            _draft.Location,
            devices,
            _draft.MontageId,
            _draft.PipelineName,
            _draft.PublishesLsl,
            _seen
        );
        if (!_isSimulated)
        {
            Navigation.NavigateTo($"/rigs/{id}/devices");
        }
    }

    private List<DeviceSettings> FirstDevices() => _isSimulated ? [new SimulatorSettings()] : [];
}
