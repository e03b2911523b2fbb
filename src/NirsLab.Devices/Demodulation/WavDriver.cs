namespace NirsLab.Devices.Demodulation;

/// <summary>Describes the driver that demodulates the detectors' waveforms in a WAV file.</summary>
internal sealed class WavDriver : DeviceDriver<WavSettings>
{
    public override string Name => "wav";

    public override string Title => "WAV file";

    public override DriverKind Kind => DriverKind.Playback;

    public override DeviceSettings Starter => new WavSettings("") { Demodulation = new DemodulationSettings() };

    public override bool OffersDemodulation => true;

    public override IReadOnlyList<DescribedField> Fields =>
        [
            Field(
                "File, on the server",
                device => device.Path,
                (device, path) => device with { Path = path.Trim() }
            ) with
            {
                IsWide = true,
            },
        ];
}
