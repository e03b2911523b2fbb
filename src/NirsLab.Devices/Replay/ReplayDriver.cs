namespace NirsLab.Devices.Replay;

/// <summary>Describes the replay of a recording. It is chosen for one session, and never belongs to a rig.</summary>
internal sealed class ReplayDriver : DeviceDriver<ReplaySettings>
{
    public override string Name => "replay";

    public override string Title => "Replay";

    public override DriverKind Kind => DriverKind.Playback;

    public override DeviceSettings? Starter => null;

    public override string Syntax => "replay:PATH";

    public override DeviceSettings? Parse(string? argument) =>
        string.IsNullOrEmpty(argument) ? null : new ReplaySettings(argument);
}
