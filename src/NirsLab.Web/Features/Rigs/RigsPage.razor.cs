using Microsoft.AspNetCore.Components;
using NirsLab.Acquisition;
using NirsLab.Lab.Rigs;

namespace NirsLab.Web.Features.Rigs;

/// <summary>The lab's first page, which shows each rig and what it is doing.</summary>
public sealed partial class RigsPage
{
    private List<Rig>? _rigs;
    private RigEditor _editor = null!;

    [Inject]
    private RigService Rigs { get; set; } = null!;

    [Inject]
    private AcquisitionService Acquisition { get; set; } = null!;

    private List<Rig>? Shown => _rigs?.FindAll(rig => MatchesSearch(rig.Name, rig.Location, rig.DescribeDevices()));

    protected override void OnInitialized() => ReloadEvery(TimeSpan.FromSeconds(1));

    private protected override async Task LoadAsync(Caller caller) => _rigs = await Rigs.ListAsync();

    private string ScreenStateOf(Rig rig)
    {
        if (Acquisition.ScreenOf(rig.Id).IsConnected)
        {
            return "Connected";
        }

        return rig.ScreenTokenHash is null ? "Not paired" : "Paired, not open";
    }
}
