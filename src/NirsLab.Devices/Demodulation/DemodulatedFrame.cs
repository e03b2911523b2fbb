namespace NirsLab.Devices.Demodulation;

/// <summary>Holds the light levels that were read from one frame.</summary>
/// <param name="Levels">The level of each of the plan's paths.</param>
/// <param name="Idle">For each detector, the level in the slot that is never lit.</param>
/// <param name="Peaks">For each detector, the largest magnitude in its waveform.</param>
internal sealed record DemodulatedFrame(double Seconds, double[] Levels, double[] Idle, double[] Peaks);
