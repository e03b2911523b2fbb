namespace NirsLab.Devices.Instruments;

/// <summary>Describes a driver of real hardware, and the settings that all such drivers share.</summary>
internal abstract class InstrumentDriver<TSettings> : DeviceDriver<TSettings>
    where TSettings : InstrumentSettings
{
    public sealed override DriverKind Kind => DriverKind.Instrument;

    public override bool OffersDemodulation => true;

    public sealed override IReadOnlyList<DescribedField> SharedFields =>
        [
            Field("Fixed delay (ms)", device => device.DelayMs, (device, ms) => device with { DelayMs = ms }),
            Field("Sample rate (Hz)", device => device.RateHz, (device, hz) => device with { RateHz = hz }) with
            {
                Placeholder = StatesItsRate ? "Its own" : "Measured",
            },
            Field(
                "Pair distance (mm)",
                device => device.DistanceMm,
                (device, mm) => device with { DistanceMm = mm }
            ) with
            {
                Placeholder = "By positions",
            },
        ];

    /// <summary>
    /// This is false if the instrument's protocol does not give the sample rate, which must then be measured.
    /// </summary>
    protected virtual bool StatesItsRate => true;
}
