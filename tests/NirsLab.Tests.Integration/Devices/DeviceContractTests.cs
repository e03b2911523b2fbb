using NirsLab.Devices;
using NirsLab.Devices.Demodulation;
using NirsLab.Devices.FieldTrip;
using NirsLab.Devices.Lsl;
using NirsLab.Devices.Oxymon;
using NirsLab.Devices.Replay;
using NirsLab.Devices.Serial;
using NirsLab.Devices.Simulator;
using NirsLab.Tests.Support.Peers;

namespace NirsLab.Tests.Integration.Devices;

/// <summary>
/// Checks what every driver must do. A new driver fails here until it is given a device to read below.
/// </summary>
public sealed class DeviceContractTests : IDisposable
{
    private const int OxymonHeaderBytes = 4;
    private const int OxymonRecordBytes = 52;
    private readonly TempFolder _folder = new();
    private readonly Stack<IDisposable> _peers = new();

    public static TheoryData<string> Drivers { get; } = [.. DriverCatalog.All.Select(driver => driver.Name)];

    public void Dispose()
    {
        foreach (var peer in _peers)
        {
            peer.Dispose();
        }
        _folder.Dispose();
    }

    [Theory]
    [MemberData(nameof(Drivers))]
    public async Task It_is_stored_opens_again_sends_blocks_that_fit_in_order_and_stops_when_cancelled(string driver)
    {
        var settings = await WorkingSettingsAsync(driver);
        var json = StoredJson.Write(settings);
        Assert.Contains($"\"driver\":\"{driver}\"", json);
        Assert.Equal(settings, StoredJson.Read<DeviceSettings>(json) with { Montage = settings.Montage });
        var firstOpening = await settings.OpenAsync(default);
        await firstOpening.DisposeAsync();
        await using var device = await settings.OpenAsync(default);
        using var stop = new CancellationTokenSource(Wait.Limit);
        var clock = new SessionClock(TimeProvider.System);
        var blocks = new List<SamplesOutput>();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(async () =>
        {
            var outputs = device.ReadAsync(new DeviceContext(clock, 1, _ => null), stop.Token);
            await foreach (var samples in outputs.OfType<SamplesOutput>())
            {
                blocks.Add(samples);
                Assert.InRange(samples.Block.TimesSeconds[^1], -Wait.Limit.TotalSeconds, clock.NowSeconds + 0.5);
                if (samples.Block.TimesSeconds[^1] > 1)
                {
                    await stop.CancelAsync();
                }
            }
        });

        Assert.All(device.Info.Streams.Index(), stream =>
        {
            var streamBlocks = blocks
                .Where(samples => samples.Stream == stream.Index)
                .Select(samples => samples.Block)
                .ToList();
            var times = streamBlocks.SelectMany(block => block.TimesSeconds).ToList();
            Assert.All(streamBlocks, block => Assert.Equal(stream.Item.Channels.Count, block.ChannelCount));
            Assert.Equal(times.Distinct().Order(), times);
            var steps = times.Zip(times.Skip(1), (before, after) => after - before);
            var medianStep = steps.Order().ElementAt((times.Count / 2) - 1);
            Assert.Equal(1, stream.Item.RateHz * medianStep, 0.25);
        });
    }

    [Theory]
    [MemberData(nameof(Drivers))]
    public async Task What_is_not_there_is_refused_with_the_reason(string driver)
    {
        using var stranger = new LoopbackServer(stream => stream.Write("SSH-2.0-not a buffer\r\n"u8));
        var (settings, reason) = driver switch
        {
            "simulator" => (new SimulatorSettings(0), "2 to 100 Hz"),
            "replay" => (new ReplaySettings(_folder.PathOf("absent.snirf")), "does not exist"),
            "lsl" => (new LslSettings(Outlets.Eeg().Name), "was found on this computer"),
            "fieldtrip" => (new FieldTripSettings("127.0.0.1", stranger.Port), "not a FieldTrip buffer's"),
            "serial" => (new SerialSettings(_folder.PathOf("absent")), "cannot be opened"),
            "oxymon" => (new OxymonSettings(_folder.PathOf("catalog.db")), "neither a folder nor"),
            "bench" => (new BenchSettings { RateHz = 100 }, "4,000 to 400,000"),
            "wav" => ((DeviceSettings)new WavSettings(await WriteSnirfAsync()), "WAV file cannot be read"),
            _ => throw new ArgumentException($"The contract test has no refusal for {driver}.", nameof(driver)),
        };

        await Wait.RefusedAsync(reason, () => settings.OpenAsync(default));
    }

    private async Task<string> WriteSnirfAsync() => await SimulatedFile.WriteAsync(_folder.PathOf("run.snirf"), 100);

    private T DisposeLater<T>(T peer)
        where T : IDisposable
    {
        _peers.Push(peer);
        return peer;
    }

    private async Task<DeviceSettings> WorkingSettingsAsync(string driver)
    {
        switch (driver)
        {
            case "lsl":
                var outlet = DisposeLater(Outlets.Eeg().Open());
                DisposeLater(outlet.Counting());
                return new LslSettings(outlet.Info.Name) { DelayMs = 12 };
            case "fieldtrip":
                var server = DisposeLater(new FieldTripServer());
                DisposeLater(new Peer(100, (sample, _) => server.Samples = sample));
                return server.Settings;
            case "serial":
                var board = DisposeLater(new PseudoTerminal());
                DisposeLater(
                    new Peer(50, (sample, _) => board.Send(board.Received().EndsWith('S') ? $"{sample},1\r\n" : ""))
                );
                return new SerialSettings(board.Port) { RateHz = 50, StopCommand = "P" };
            case "oxymon":
                var file = DisposeLater(
                    new FileStream(
                        _folder.PathOf("run.oxy3.tmp"),
                        FileMode.Create,
                        FileAccess.Write,
                        FileShare.Read,
                        bufferSize: 0
                    )
                );
                file.Write(new byte[OxymonHeaderBytes]);
                DisposeLater(new Peer(250, (_, _) => file.Write(new byte[OxymonRecordBytes])));
                return new OxymonSettings(_folder.Root);
            case "wav":
                return await BenchRecordings.WavOfAsync(
                    _folder,
                    new BenchSettings { RateHz = 16_000, Montage = BenchRecordings.Probe }
                );
            case "simulator":
                return new SimulatorSettings { Eeg = true, Faults = [new(SimulatedFaultKind.Loose, "S2", 3, 9)] };
            case "replay":
                return new ReplaySettings(await WriteSnirfAsync());
            case "bench":
                return new BenchSettings { RateHz = 16_000, Demodulation = new(Scheme.Code) };
            default:
                throw new ArgumentException($"The contract test has no device for {driver}.", nameof(driver));
        }
    }
}
