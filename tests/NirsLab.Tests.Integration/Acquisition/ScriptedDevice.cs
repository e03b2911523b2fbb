using System.Threading.Channels;
using NirsLab.Devices;

namespace NirsLab.Tests.Integration.Acquisition;

/// <summary>Stands in for an optical device, and sends only what the test tells it to.</summary>
internal sealed record ScriptedDevice : DeviceSettings, IDevice
{
    private static readonly OptodePair Pair = new(1, 1);
    private readonly Channel<DeviceOutput> _outputs = System.Threading.Channels.Channel.CreateUnbounded<DeviceOutput>();

    public DeviceInfo Info { get; private init; } =
        new(
            "Test device",
            [
                new StreamInfo(
                    "Light",
                    StreamKind.Intensity,
                    10,
                    [new(new WavelengthKey(Pair, 760), "V"), new(new WavelengthKey(Pair, 850), "V")]
                ),
            ],
            Montage.Empty with
            {
                AssumedDistanceMm = 30,
            }
        );

    public int Sent { get; private set; }

    public bool IsDisposed { get; private set; }

    public bool IgnoresStop { get; init; }

    /// <summary>
    /// Makes the driver throw when it is asked for its title, which is after the session's file is made.
    /// </summary>
    public bool HasFaultyDriver { get; init; }

    public override DeviceDriver Driver => new ScriptedDriver(HasFaultyDriver);

    /// <summary>Returns a device with two electrodes in place of the light.</summary>
    public static ScriptedDevice Eeg(string first, string second)
    {
        Core.Channel[] channels =
        [
            new(new LabelKey(first), Units.Microvolt),
            new(new LabelKey(second), Units.Microvolt),
        ];
        var stream = new StreamInfo("EEG", StreamKind.Eeg, 10, channels);
        return new ScriptedDevice { Info = new DeviceInfo("Test amplifier", [stream], Montage.Empty) };
    }

    public void Send(int samples)
    {
        double[] times = [.. Enumerable.Range(Sent, samples).Select(index => index / 10.0)];
        double[] values = [.. times.SelectMany(time => new[] { 2 + Math.Sin(time), 3 + Math.Cos(time) })];
        _outputs.Writer.TryWrite(new SamplesOutput(0, new SampleBlock(times, values, channelCount: 2)));
        Sent += samples;
    }

    public void End(Exception? failure = null) => _outputs.Writer.Complete(failure);

    public override Task<IDevice> OpenAsync(CancellationToken cancellation) => Task.FromResult<IDevice>(this);

    public IAsyncEnumerable<DeviceOutput> ReadAsync(DeviceContext context, CancellationToken cancellation) =>
        _outputs.Reader.ReadAllAsync(IgnoresStop ? CancellationToken.None : cancellation);

    public ValueTask DisposeAsync()
    {
        IsDisposed = true;
        return ValueTask.CompletedTask;
    }

    /// <summary>Describes the scripted device, which is not registered.</summary>
    private sealed class ScriptedDriver(bool isFaulty) : DeviceDriver<ScriptedDevice>
    {
        public override string Name => "scripted";

        public override string Title
        {
            get
            {
                if (isFaulty)
                {
                    throw new NotSupportedException();
                }

                return "Scripted device";
            }
        }

        public override DriverKind Kind => DriverKind.Playback;

        public override DeviceSettings? Starter => null;
    }
}
