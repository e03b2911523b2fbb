namespace NirsLab.Devices.Simulator;

/// <summary>Describes the simulated subject.</summary>
internal sealed class SimulatorDriver : DeviceDriver<SimulatorSettings>
{
    public override string Name => "simulator";

    public override string Title => "Simulated subject";

    public override DriverKind Kind => DriverKind.Simulated;

    public override DeviceSettings Starter => new SimulatorSettings();

    public override string Syntax => "simulator";

    public override bool CanSimulateAnswers => true;

    public override IReadOnlyList<DescribedField> Fields =>
        [
            Field("Sample rate (Hz)", device => device.RateHz, (device, hz) => device with { RateHz = hz }),
            Field("EEG", device => device.Eeg, (device, on) => device with { Eeg = on }),
            Field("Accelerometer", device => device.Accelerometer, (device, on) => device with { Accelerometer = on }),
            Field("The subject moves", device => device.Motion, (device, on) => device with { Motion = on }),
        ];

    public override DeviceSettings? Parse(string? argument) => argument is null ? new SimulatorSettings() : null;

    protected override string SummaryOf(SimulatorSettings settings)
    {
        var eeg = settings.Eeg ? ", with EEG" : "";
        return $"{Title}, {settings.RateHz:0.##} Hz{eeg}";
    }
}
