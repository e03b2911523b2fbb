using Microsoft.AspNetCore.Components;
using NirsLab.Acquisition;
using NirsLab.Devices;
using NirsLab.Web.Features.Montages;
using NirsLab.Web.Features.Pipelines;

namespace NirsLab.Web.Features.Rigs;

public sealed partial class RigsPage
{
    private List<Rig>? _rigs;
    private List<SavedMontage> _montages = [];
    private List<string> _pipelines = [];
    private Rig _draft = new();
    private SimulatorSettings _simulator = new();
    private bool _simulated;
    private double _rateHz;
    private bool _editing;

    [Inject]
    private RigService Rigs { get; set; } = null!;

    [Inject]
    private MontageService Montages { get; set; } = null!;

    [Inject]
    private PipelineService Pipelines { get; set; } = null!;

    [Inject]
    private AcquisitionService Acquisition { get; set; } = null!;

    private IEnumerable<Rig> Shown => _rigs?.Where(rig => MatchesSearch(rig.Name, rig.Location, rig.DescribeDevices())) ?? [];

    protected override void OnInitialized() => Repeat(TimeSpan.FromSeconds(1), async () => !_editing && await ReloadAsync());

    private protected override async Task LoadAsync(Caller caller)
    {
        _pipelines = [.. (await Pipelines.ListAsync()).Where(saved => saved.Design().IsLive).Select(saved => saved.Name)];
        (_montages, _rigs) = (await Montages.ListAsync(), await Rigs.ListAsync());
    }

    private void Edit(Rig? rig)
    {
        var simulator = rig is null ? new SimulatorSettings() : rig.Devices().OfType<SimulatorSettings>().SingleOrDefault();
        _draft = new Rig { Id = rig?.Id ?? 0, Name = rig?.Name ?? "", Location = rig?.Location ?? "", MontageId = rig?.MontageId, PipelineName = rig?.PipelineName };
        _simulator = simulator ?? new SimulatorSettings();
        (_simulated, _rateHz, _editing) = (simulator is not null, _simulator.RateHz, true);
    }

    private Task SaveRigAsync(Caller caller) => Rigs.SaveAsync(caller, _draft.Id, _draft.Name, _draft.Location, _simulated ? _simulator with { RateHz = _rateHz } : null, _simulated ? _draft.MontageId : null, _draft.PipelineName);
}
