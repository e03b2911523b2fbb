namespace NirsLab.Devices.Simulator;

/// <summary>
/// Describes one head movement: a slow lean and return, or a brief jolt. Its size over time follows a raised cosine.
/// </summary>
/// <param name="Size">To the right and forward: radians for a lean, m/s² for a jolt.</param>
internal sealed record Movement(bool IsJolt, double OnsetSeconds, double LengthSeconds, Point2 Size)
{
    public double Envelope(double seconds)
    {
        var progress = (seconds - OnsetSeconds) / LengthSeconds;
        return progress is > 0 and < 1 ? (1 - Math.Cos(Math.Tau * progress)) / 2 : 0;
    }
}
