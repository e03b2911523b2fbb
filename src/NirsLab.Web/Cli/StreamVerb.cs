using System.CommandLine;
using NirsLab.Devices;
using NirsLab.Devices.Lsl;
using NirsLab.Devices.Replay;
using NirsLab.Devices.Simulator;

namespace NirsLab.Web.Cli;

internal static class StreamVerb
{
    public static Command Create(Terminal terminal)
    {
        var source = new Argument<string>("FILE") { Description = "A recording, or simulator." };
        var name = new Option<string>("--name")
        {
            Description = "Of the main stream. The others are NAME-Markers, NAME-EEG and so on.",
            HelpName = "NAME",
            Required = true,
        };
        var seconds = new Option<double?>("--seconds")
        {
            Description = "Stop after this many seconds.",
            HelpName = "N",
        };
        var wait = new Option<bool>("--wait")
        {
            Description = "Start when the main stream has a receiver, so that it misses nothing.",
        };
        var command = new Command("stream", "Publish a recording or the simulated subject over LSL, in real time.")
        {
            source,
            name,
            seconds,
            wait,
        };
        var reading = new ReadingOptions(command);
        var lsl = new LslOptions(command);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var title = TypedText.Required(parsed.GetValue(name), "stream's name", 200);
                var limit = parsed.GetValue(seconds) ?? double.PositiveInfinity;
                if (!(limit > 0))
                {
                    throw new InputException($"The time to stream must be above 0 seconds, not {limit}.");
                }

                DeviceSettings settings = parsed.GetRequiredValue(source) is "simulator"
                    ? new SimulatorSettings()
                    : new OpenRecordingSettings(reading.Read(parsed, parsed.GetRequiredValue(source)));
                await using var device = await settings.OpenAsync(cancellation);
                using var relay = new LslRelay(device, title, lsl.Scope(parsed));
                terminal.Notices(device.Info.Notices);
                terminal.Notice($"Streaming {string.Join(", ", relay.Names)}. Ctrl+C stops it.");
                try
                {
                    await relay.RunAsync(limit, parsed.GetValue(wait), cancellation);
                }
                catch (OperationCanceledException)
                {
                    // Ctrl+C is the usual way to end it.
                }
            }
        );
        return command;
    }
}
