using Microsoft.AspNetCore.Components;
using NirsLab.Devices.Demodulation;
using NirsLab.Devices.Instruments;
using NirsLab.Lab.Jobs;
using NirsLab.Lab.Rigs;
using NirsLab.Web.Components.Forms;

namespace NirsLab.Web.Features.Devices;

/// <summary>
/// Sets how a device's waveforms are demodulated, and shows the plan of its lights and its diagnostics.
/// </summary>
public sealed partial class DemodulationPanel
{
    // A capture of this length is enough to learn a device's sample rate.
    private const double RateCaptureSeconds = 0.1;

    private CancellationTokenSource? _measuring;

    // The results below are shown only while the settings are still these.
    private WaveformSettings? _measuredSettings;
    private DemodulationPlan? _plan;
    private DemodulationDiagnostics? _diagnostics;
    private IReadOnlyList<SchemeResult> _comparison = [];

    [Parameter, EditorRequired]
    public Rig Rig { get; set; } = null!;

    [Parameter, EditorRequired]
    public WaveformSettings Value { get; set; } = null!;

    [Parameter]
    public EventCallback<WaveformSettings> ValueChanged { get; set; }

    [Inject]
    private RigService Rigs { get; set; } = null!;

    [Inject]
    private JobRunner Jobs { get; set; } = null!;

    private bool IsBench => Value is BenchSettings;

    private string DefaultFullScale => Value is WavSettings ? "1" : "Unknown";

    private IEnumerable<(Scheme?, string)> SchemeOptions()
    {
        var options = SelectOptions
            .OfEnum<Scheme>(scheme => $"{scheme} division")
            .OrNone("None: its channels are signals");

        // Only an instrument can do without demodulation. The other devices always send raw waveforms.
        return Value is InstrumentSettings ? options : options.Where(option => option.Value is not null);
    }

    private Task ChooseSchemeAsync(Scheme? scheme)
    {
        if (scheme is null)
        {
            return ChangeAsync(null);
        }

        var demodulation = Value.Demodulation ?? new DemodulationSettings();
        return ChangeAsync(demodulation with { Scheme = scheme.Value });
    }

    private Task ChangeAsync(DemodulationSettings? demodulation) =>
        ValueChanged.InvokeAsync(Value with { Demodulation = demodulation });

    /// <summary>Runs a measurement on the device as its rig would open it. The user can cancel it.</summary>
    private async Task MeasureAsync(Func<WaveformSettings, CancellationToken, Task> measure)
    {
        using var measuring = CancellationTokenSource.CreateLinkedTokenSource(Closing);
        _measuring = measuring;
        _measuredSettings = Value;
        _plan = null;
        _diagnostics = null;
        await AttemptAsync(async caller =>
        {
            var fitted = (WaveformSettings)await Rigs.FitAsync(caller, Rig.Id, Value);
            await measure(fitted, measuring.Token);
        });
        _measuring = null;
    }

    private async Task PlanAsync(WaveformSettings device, CancellationToken cancellation)
    {
        // An instrument that is still being built cannot be asked for its rate, so a typed rate comes first.
        if (device is InstrumentSettings { RateHz: { } typedRateHz })
        {
            _plan = device.Plan(typedRateHz);
            return;
        }

        var capture = await device.CaptureAsync(RateCaptureSeconds, cancellation);
        _plan = device.Plan(capture.RateHz);
    }

    private async Task DiagnoseAsync(WaveformSettings device, CancellationToken cancellation)
    {
        var diagnostics = await DemodulationDiagnostics.OfAsync(device, cancellation);

        // The schemes are compared on the simulated bench, which is given a real device's montage and rate.
        var bench =
            device as BenchSettings ?? new BenchSettings { Montage = device.Montage, RateHz = diagnostics.Plan.RateHz };
        _comparison = await Jobs.RunAsync(
            "Comparing demodulation schemes",
            () => BenchTrials.Compare(bench, cancellation),
            cancellation
        );
        _plan = diagnostics.Plan;
        _diagnostics = diagnostics;
    }
}
