using System.CommandLine;
using Microsoft.Extensions.Logging.Abstractions;
using NirsLab.Acquisition;
using NirsLab.Devices;
using NirsLab.Devices.Instruments;
using NirsLab.Devices.Lsl;
using NirsLab.Devices.Replay;
using NirsLab.Devices.Serial;
using NirsLab.Devices.Simulator;
using NirsLab.Storage.Sessions;

namespace NirsLab.Web.Cli;

internal static class RecordVerb
{
    private static readonly Person Operator = new("command-line", "Command line");

    public static Command Create(Terminal terminal)
    {
        var sources = new Option<string[]>("--source")
        {
            Description = $"{DeviceSettings.Sources}.",
            HelpName = "SRC",
            Required = true,
            AllowMultipleArgumentsPerToken = true,
        };
        var seconds = new Option<double?>("--seconds")
        {
            Description = "Stop after this many seconds of signal.",
            HelpName = "N",
        };
        var speed = new Option<double>("--speed")
        {
            Description = "Run a simulated or replayed source this many times faster.",
            HelpName = "X",
            DefaultValueFactory = _ => 1,
        };
        var protocol = new Option<string?>("--protocol")
        {
            Description = "A built-in or exported protocol for the simulated subject to perform.",
            HelpName = "NAME|FILE",
        };
        var seed = new Option<int?>("--seed")
        {
            Description = "Seed of the trial order and the simulated subject. Default: a new one.",
            HelpName = "N",
        };
        var participant = ProtocolVerb.ParticipantOption();
        var distance = new Option<double?>("--distance")
        {
            Description = "The source-detector distance of an instrument's pairs that have no positions.",
            HelpName = "MM",
        };
        var rate = new Option<double?>("--rate")
        {
            Description = "A serial board's sample rate. Default: measured.",
            HelpName = "HZ",
        };
        var patience = new Option<double?>("--patience")
        {
            Description = "How long a lost instrument is waited for. Default: 10, or until --seconds.",
            HelpName = "SECONDS",
        };
        var json = SharedOptions.Json();
        var command = new Command(
            "record",
            "Record a session with no browser, until the time or the source ends, or Ctrl+C."
        )
        {
            sources,
            seconds,
            speed,
            protocol,
            seed,
            participant,
            distance,
            rate,
            patience,
            json,
        };
        var lsl = new LslOptions(command);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var devices = parsed
                    .GetRequiredValue(sources)
                    .Select(DeviceSettings.Parse)
                    .Select(device =>
                        device switch
                        {
                            LslSettings stream => stream with { Scope = lsl.Scope(parsed) },
                            SerialSettings board => board with { RateHz = parsed.GetValue(rate) },
                            _ => device,
                        }
                    )
                    .Select(device =>
                        device is InstrumentSettings instrument
                            ? instrument with
                            {
                                DistanceMm = parsed.GetValue(distance),
                            }
                            : device
                    )
                    .ToList();
                var design = parsed.GetValue(protocol) is { } name ? ProtocolVerb.Load(name) : null;
                var chosenSeed = parsed.GetValue(seed) ?? RunPlan.NewSeed();
                var plan = new RunPlan(devices, Operator)
                {
                    LimitSeconds = parsed.GetValue(seconds),
                    PatienceSeconds = parsed.GetValue(patience) ?? parsed.GetValue(seconds) ?? 10,
                    AcceptsWarnings = true,
                    Speed = parsed.GetValue(speed),
                    SourceName = devices is [ReplaySettings replay]
                        ? $"Replay of {Path.GetFileName(replay.Path)}"
                        : null,
                    Protocol = design,
                    Seed = chosenSeed,
                    Participant = ProtocolVerb.Participant(parsed.GetValue(participant), chosenSeed),

                    // There is no screen, so nobody else could answer or turn a page.
                    SimulatesAnswers = design is not null && devices.TrueForAll(device => device is SimulatorSettings),
                };
                if (
                    design is not null
                    && !plan.SimulatesAnswers
                    && design.Expand(chosenSeed).Periods.Any(period => period.IsSelfPaced)
                )
                {
                    throw new InputException(
                        $"'{design.Name}' has pages that wait for the subject, and there is no screen here. Run it from the browser."
                    );
                }

                var id = await RecordAsync(parsed.Folder(), plan, terminal, cancellation);
                if (parsed.GetValue(json))
                {
                    terminal.Json(new { Session = id });
                }
                else
                {
                    terminal.Line(id);
                }
            }
        );
        return command;
    }

    private static async Task<string> RecordAsync(
        LabFolder folder,
        RunPlan plan,
        Terminal terminal,
        CancellationToken stop
    )
    {
        await folder.PrepareAsync();
        var acquisition = new AcquisitionService(
            new SessionStore(folder),
            TimeProvider.System,
            NullLogger<AcquisitionService>.Instance
        );

        // The catalog's first use is slow, and must not fall where an instrument's samples are waiting in memory.
        await acquisition.StartAsync(CancellationToken.None);
        var run = await acquisition.RecordAsync(plan);
        terminal.Notices(run.Feed.Notices);
        await using var stopping = stop.Register(() => Stop(run, acquisition));
        var alarms = ReportAlarmsAsync(run, terminal);
        var stored = await run.WaitForStoredSamplesAsync();
        if (stored)
        {
            terminal.Notice($"Recording session {run.SessionId}. Ctrl+C stops it.");
        }

        await terminal.AuditAsync(folder, AuditAction.Started, null, $"Session {run.SessionId}");
        await alarms;
        if (!stored)
        {
            throw new InputException($"Session {run.SessionId} ended before any sample was stored.");
        }

        if (run.Status().Outcome != SessionState.Completed)
        {
            throw new InputException($"Session {run.SessionId} was interrupted. What was stored can be exported.");
        }

        return run.SessionId!;
    }

    private static void Stop(Run run, AcquisitionService acquisition)
    {
        try
        {
            _ = run.StopAsync(Operator);
        }
        catch (InputException)
        {
            // It was ending already.
        }

        // Also gives up on a disk that stays full.
        _ = acquisition.StopAsync(CancellationToken.None);
    }

    private static async Task ReportAlarmsAsync(Run run, Terminal terminal)
    {
        var reported = new HashSet<Guid>();
        bool ended;
        do
        {
            ended = await Task.WhenAny(run.Completion, Task.Delay(250)) == run.Completion;
            foreach (var alarm in run.Events().OfType<AlarmEvent>().Where(alarm => reported.Add(alarm.Id)))
            {
                terminal.Notice($"Alarm at {alarm.OnsetSeconds:0.0} s: {alarm.Message}");
            }
        } while (!ended);
    }
}
