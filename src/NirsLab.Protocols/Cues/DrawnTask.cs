using NirsLab.Protocols.Timelines;

namespace NirsLab.Protocols.Cues;

/// <summary>Holds what one trial's task shows, and for how long.</summary>
/// <param name="Cue">What the screen shows whenever it shows no stimulus.</param>
internal sealed record DrawnTask(double Seconds, Cue Cue, IReadOnlyList<Stimulus> Stimuli, Cue? Instruction = null);
