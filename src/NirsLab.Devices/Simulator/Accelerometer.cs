namespace NirsLab.Devices.Simulator;

/// <summary>
/// Simulates an accelerometer on the cap, aligned with the head's axes. When the head leans, gravity turns in those
/// axes.
/// </summary>
/// <param name="head">Null for a subject who keeps still.</param>
internal sealed class Accelerometer(HeadMovement? head, int seed) : SampledSignal(Stream.RateHz, Stream.Channels.Count)
{
    private const double Gravity = 9.81;
    private const double SensorNoise = 0.02;

    private readonly SeededNoise _noise = new(seed, "accelerometer");

    public static StreamInfo Stream { get; } =
        new(
            "Motion",
            StreamKind.Aux,
            50,
            [.. "xyz".Select(axis => new Channel(new LabelKey($"accel_{axis}"), "m/s²"))]
        );

    protected override void Measure(double seconds, List<double> values)
    {
        var acceleration = AccelerationAt(head?.Latest(seconds), seconds);
        values.AddRange([
            acceleration.X + (SensorNoise * _noise.Normal()),
            acceleration.Y + (SensorNoise * _noise.Normal()),
            acceleration.Z + (SensorNoise * _noise.Normal()),
        ]);
    }

    private static Point3 AccelerationAt(Movement? movement, double seconds)
    {
        var right = movement is null ? 0 : movement.Size.X * movement.Envelope(seconds);
        var forward = movement is null ? 0 : movement.Size.Y * movement.Envelope(seconds);
        if (movement is { IsJolt: true })
        {
            return new Point3(right, forward, Gravity);
        }

        var up = new Point3(
            -Math.Sin(right) * Math.Cos(forward),
            -Math.Sin(forward),
            Math.Cos(right) * Math.Cos(forward)
        );
        return up.Times(Gravity);
    }
}
