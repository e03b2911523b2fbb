using System.CommandLine;
using NirsLab.Devices;
using NirsLab.Devices.Lsl;
using NirsLab.Devices.Replay;
using NirsLab.Devices.Simulator;

namespace NirsLab.Web.Cli;

/// <summary>Publishes a recording or the simulated subject over LSL.</summary>
internal sealed class StreamVerb : Verb
{
    private const int MaxNameLength = 200;

    private readonly Argument<string> _file;
    private readonly Option<string> _name;
    private readonly Option<double?> _seconds;
    private readonly Option<bool> _wait;
    private readonly ReadingOptions _reading;
    private readonly LslOptions _lsl;

    public StreamVerb(Terminal terminal)
        : base("stream", "Publish a recording or the simulated subject over LSL, in real time.", terminal)
    {
        _file = AddArgument<string>("FILE", "A recording, or simulator.");
        _name = AddOption<string>(
            "--name",
            "Of the main stream. The others are NAME-Markers, NAME-EEG and so on.",
            "NAME"
        );
        _name.Required = true;
        _seconds = AddOption<double?>("--seconds", "Stop after this many seconds.", "N");
        _wait = AddOption<bool>("--wait", "Start when the main stream has a receiver, so that it misses nothing.");
        _reading = new ReadingOptions(Command);
        _lsl = new LslOptions(Command);
    }

    protected override async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var name = TypedText.Required(parsed.GetValue(_name), "stream's name", MaxNameLength);
        var limitSeconds = parsed.GetValue(_seconds) ?? double.PositiveInfinity;
        if (limitSeconds <= 0 || double.IsNaN(limitSeconds))
        {
            throw new InputException($"The time to stream must be above 0 seconds, not {limitSeconds}.");
        }

        await using var device = await DeviceOf(parsed).OpenAsync(cancellation);
        using var relay = new LslRelay(device, name, _lsl.Scope(parsed));
        Terminal.Notices(device.Info.Notices);
        Terminal.Notice($"Streaming {string.Join(", ", relay.Names)}. Ctrl+C stops it.");
        try
        {
            await relay.RunAsync(limitSeconds, parsed.GetValue(_wait), cancellation);
        }
        catch (OperationCanceledException)
        {
            // Ctrl+C is the usual way to end it.
        }
    }

    private DeviceSettings DeviceOf(ParseResult parsed)
    {
        var file = parsed.GetRequiredValue(_file);
        if (file == "simulator")
        {
            return new SimulatorSettings();
        }

        return new OpenRecordingSettings(_reading.Read(parsed, file));
    }
}
