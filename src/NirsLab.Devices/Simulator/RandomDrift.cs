namespace NirsLab.Devices.Simulator;

/// <summary>
/// Simulates a value that wanders around zero (an Ornstein-Uhlenbeck process), with the same spread and memory at any
/// sample rate.
/// </summary>
internal sealed class RandomDrift(SeededNoise noise, double stepSeconds, double deviation, double memorySeconds)
{
    private readonly double _decay = Math.Exp(-stepSeconds / memorySeconds);

    public double Value { get; private set; } = deviation * noise.Normal();

    public void Advance() => Value = (_decay * Value) + (deviation * Math.Sqrt(1 - (_decay * _decay)) * noise.Normal());
}
