using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.Lsl;

/// <summary>Describes the driver for a Lab Streaming Layer stream.</summary>
internal sealed class LslDriver : InstrumentDriver<LslSettings>
{
    public override string Name => "lsl";

    public override string Title => "LSL stream";

    public override DeviceSettings Starter => new LslSettings("");

    public override string Syntax => "lsl:NAME";

    public override IReadOnlyList<DescribedField> Fields =>
        [Field("Stream name", device => device.Name, Renamed) with { IsWide = true }];

    public override DeviceSettings? Parse(string? argument) =>
        string.IsNullOrEmpty(argument) ? null : new LslSettings(argument);

    protected override string SummaryOf(LslSettings settings) => $"{Title} {settings.Name}";

    /// <summary>
    /// Sets the stream's name, and clears the source id and host that identified the previous stream.
    /// </summary>
    private static LslSettings Renamed(LslSettings device, string name) =>
        device with
        {
            Name = name,
            SourceId = null,
            Hostname = null,
        };
}
