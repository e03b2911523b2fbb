using Microsoft.AspNetCore.Components;
using NirsLab.Acquisition;
using NirsLab.Devices.Simulator;
using NirsLab.Lab.Montages;
using NirsLab.Lab.Pipelines;
using NirsLab.Lab.Rigs;

namespace NirsLab.Web.Features.Rigs;

public sealed partial class RigsPage
{
    private List<Rig>? _rigs;
    private List<SavedMontage> _montages = [];
    private List<string> _pipelines = [];
    private Rig _draft = new();
    private bool _simulated;
    private bool _editing;

    [Inject]
    private RigService Rigs { get; set; } = null!;

    [Inject]
    private MontageService Montages { get; set; } = null!;

    [Inject]
    private PipelineService Pipelines { get; set; } = null!;

    [Inject]
    private AcquisitionService Acquisition { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    private IEnumerable<Rig> Shown =>
        _rigs?.Where(rig => MatchesSearch(rig.Name, rig.Location, rig.DescribeDevices())) ?? [];

    protected override void OnInitialized() => ReloadEvery(TimeSpan.FromSeconds(1));

    private protected override async Task LoadAsync(Caller caller)
    {
        _pipelines =
        [
            .. (await Pipelines.ListAsync()).Where(saved => saved.Design().IsLive).Select(saved => saved.Name),
        ];
        (_montages, _rigs) = (await Montages.ListAsync(), await Rigs.ListAsync());
    }

    private void Edit(Rig? rig)
    {
        _draft = new Rig
        {
            Id = rig?.Id ?? 0,
            Name = rig?.Name ?? "",
            Location = rig?.Location ?? "",
            MontageId = rig?.MontageId,
            PipelineName = rig?.PipelineName,
            PublishesLsl = rig?.PublishesLsl == true,
        };
        _simulated = true;
        _editing = true;
    }

    private async Task SaveRigAsync(Caller caller)
    {
        var devices =
            _draft.Id != 0 ? (await Rigs.GetAsync(_draft.Id)).Devices()
            : _simulated ? [new SimulatorSettings()]
            : [];
        var id = await Rigs.SaveAsync(
            caller,
            _draft.Id,
            _draft.Name,
            _draft.Location,
            devices,
            _draft.MontageId,
            _draft.PipelineName,
            _draft.PublishesLsl
        );
        if (!_simulated)
        {
            Navigation.NavigateTo($"/rigs/{id}/devices");
        }
    }
}
