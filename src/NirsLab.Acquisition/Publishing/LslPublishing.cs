using NirsLab.Devices.Lsl;

namespace NirsLab.Acquisition.Publishing;

/// <summary>Says under which name, and to which computers, a rig publishes over LSL.</summary>
/// <param name="Prefix">Starts the name of each of its streams.</param>
public sealed record LslPublishing(string Prefix, LslScope Scope);
