using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;
using NirsLab.Devices.Demodulation;
using NirsLab.Web.Components;

namespace NirsLab.Web.Features.Devices;

/// <summary>
/// Shows how the lights of a modulated device are driven, and offers their drive signal as a WAV file.
/// </summary>
public sealed partial class DemodulationPlanView
{
    [Parameter, EditorRequired]
    public DemodulationPlan Plan { get; set; } = null!;

    [Parameter]
    public bool IsOpen { get; set; }

    [Inject]
    private IJSRuntime Js { get; set; } = null!;

    private string SlotName =>
        Plan.Settings.Scheme switch
        {
            Scheme.Frequency => "carrier",
            Scheme.Time => "slot",
            Scheme.Code => "shift",
            _ => throw new NotSupportedException($"The slots of {Plan.Settings.Scheme} division have no name."),
        };

    private string DetectorNames => string.Join(", ", Plan.Montage.Detectors.Select(detector => $"D{detector.Index}"));

    private Task SaveDriveAsync() => Js.SaveFileAsync("led-drive.wav", new MemoryStream(Plan.DriveAsWav()));
}
