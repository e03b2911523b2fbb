using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.Oxymon;

/// <summary>Describes the driver that follows the file of an Artinis Oxymon.</summary>
internal sealed class OxymonDriver : InstrumentDriver<OxymonSettings>
{
    public override string Name => "oxymon";

    public override string Title => "Oxymon";

    public override DeviceSettings Starter => new OxymonSettings("");

    public override string Syntax => "oxymon:PATH";

    public override bool OffersDemodulation => false;

    public override IReadOnlyList<DescribedField> Fields =>
        [
            Field(
                "File or folder, on the server",
                device => device.Path,
                (device, path) => device with { Path = path.Trim() }
            ) with
            {
                IsWide = true,
                Placeholder = "Where the .oxy3.tmp file grows",
            },
            Field("Receivers", device => device.Receivers, (device, count) => device with { Receivers = count }) with
            {
                Choices = [1, 2, 4, 8],
            },
            Field(
                "First wavelength (nm)",
                device => device.FirstWavelengthNm,
                (device, nm) => device with { FirstWavelengthNm = nm }
            ),
            Field(
                "Second wavelength (nm)",
                device => device.SecondWavelengthNm,
                (device, nm) => device with { SecondWavelengthNm = nm }
            ),
        ];

    public override DeviceSettings? Parse(string? argument) =>
        string.IsNullOrEmpty(argument) ? null : new OxymonSettings(argument);
}
