namespace NirsLab.Devices;

/// <summary>
/// Describes one kind of device. Its stored name, labels, form and command-line syntax all come from here. To add a
/// driver, derive from <see cref="DeviceDriver{TSettings}"/> and register it on <see cref="DeviceSettings"/>.
/// </summary>
public abstract class DeviceDriver
{
    /// <summary>Stored settings and the command line name the driver by this, so it must never change.</summary>
    public abstract string Name { get; }

    /// <summary>Pages, the audit trail and the log name the driver by this.</summary>
    public abstract string Title { get; }

    public abstract DriverKind Kind { get; }

    public abstract Type SettingsType { get; }

    /// <summary>A new device on a rig starts with these settings. They are null if a rig cannot have one.</summary>
    public abstract DeviceSettings? Starter { get; }

    /// <summary>
    /// This is how the device is written on the command line, such as <c>lsl:NAME</c>. It is null if the command line
    /// cannot name the device.
    /// </summary>
    public virtual string? Syntax => null;

    /// <summary>These are the driver's own simple settings, in the order of its form.</summary>
    public virtual IReadOnlyList<DescribedField> Fields => [];

    /// <summary>These are the settings that every instrument has. A form shows them after the driver's own.</summary>
    public virtual IReadOnlyList<DescribedField> SharedFields => [];

    /// <summary>This is true if the device is a simulated subject who can also press the keys.</summary>
    public virtual bool CanSimulateAnswers => false;

    /// <summary>This is true if the device's channels may be waveforms, for which a form offers demodulation.</summary>
    public virtual bool OffersDemodulation => false;

    public bool IsRealTime => Kind == DriverKind.Instrument;

    public bool IsSimulated => Kind == DriverKind.Simulated;

    /// <summary>Reads the command line's argument. Returns null if it does not fit <see cref="Syntax"/>.</summary>
    /// <param name="argument">What follows the driver's name and a colon, or null if there is no colon.</param>
    public virtual DeviceSettings? Parse(string? argument) => null;

    /// <summary>Sums up settings of this driver in one line that starts with its title.</summary>
    public abstract string Summarize(DeviceSettings settings);
}

/// <summary>Describes the driver whose settings have a given type.</summary>
internal abstract class DeviceDriver<TSettings> : DeviceDriver
    where TSettings : DeviceSettings
{
    public sealed override Type SettingsType => typeof(TSettings);

    public sealed override string Summarize(DeviceSettings settings) =>
        settings is TSettings typed ? SummaryOf(typed) : Title;

    /// <summary>Describes one of the driver's settings for its form.</summary>
    protected static DescribedField<TValue> Field<TValue>(
        string label,
        Func<TSettings, TValue> read,
        Func<TSettings, TValue, TSettings> write
    ) => DescribedField.Of(label, read, write);

    /// <summary>Returns the title, followed by the settings that tell this device from others of its kind.</summary>
    protected virtual string SummaryOf(TSettings settings) => Title;
}
