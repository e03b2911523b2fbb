namespace NirsLab.Signal;

/// <summary>
/// Marks a setting of a stage: a constructor parameter with a default, of type double, int, bool, string or an enum, or
/// one of those made nullable.
/// </summary>
/// <param name="key">The setting's name on the command line and in stored pipelines. It must never change.</param>
/// <param name="label">The label that the form shows, with the unit, such as <c>Low cut-off (Hz)</c>.</param>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class SettingAttribute(string key, string label) : Attribute
{
    public string Key => key;

    public string Label => label;

    /// <summary>The value must be over this.</summary>
    public double Above { get; set; } = double.NegativeInfinity;

    public double Min { get; set; } = double.NegativeInfinity;

    public double Max { get; set; } = double.PositiveInfinity;
}
