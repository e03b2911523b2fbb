using System.CommandLine;
using NirsLab.Acquisition;
using NirsLab.Devices;
using NirsLab.Devices.Instruments;
using NirsLab.Devices.Lsl;
using NirsLab.Devices.Replay;
using NirsLab.Devices.Serial;
using NirsLab.Devices.Simulator;
using NirsLab.Lab.Live;
using NirsLab.Protocols.Design;

namespace NirsLab.Web.Cli;

/// <summary>Records a session with no browser.</summary>
internal sealed class RecordVerb : Verb
{
    private const double DefaultPatienceSeconds = 10;

    private readonly Option<string[]> _sources;
    private readonly Option<double?> _seconds;
    private readonly Option<double> _speed;
    private readonly Option<string?> _protocol;
    private readonly ProtocolOptions _protocolOptions;
    private readonly Option<double?> _distance;
    private readonly Option<double?> _rate;
    private readonly Option<double?> _patience;
    private readonly Option<bool> _json;
    private readonly LslOptions _lsl;

    public RecordVerb(Terminal terminal)
        : base("record", "Record a session with no browser, until the time or the source ends, or Ctrl+C.", terminal)
    {
        _sources = AddOption<string[]>("--source", $"{DriverCatalog.Syntaxes}.", "SRC");
        _sources.Required = true;
        _sources.AllowMultipleArgumentsPerToken = true;
        _seconds = AddOption<double?>("--seconds", "Stop after this many seconds of signal.", "N");
        _speed = AddOption<double>("--speed", "Run a simulated or replayed source this many times faster.", "X");
        _speed.DefaultValueFactory = _ => 1;
        _protocol = AddOption<string?>(
            "--protocol",
            "A built-in or exported protocol for the simulated subject to perform.",
            "NAME|FILE"
        );
        _protocolOptions = new ProtocolOptions(Command, "the trial order and the simulated subject");
        _distance = AddOption<double?>(
            "--distance",
            "The source-detector distance of an instrument's pairs that have no positions.",
            "MM"
        );
        _rate = AddOption<double?>("--rate", "A serial board's sample rate. Default: measured.", "HZ");
        _patience = AddOption<double?>(
            "--patience",
            "How long a lost instrument is waited for. Default: 10, or until --seconds.",
            "SECONDS"
        );
        _json = AddJsonOption();
        _lsl = new LslOptions(Command);
    }

    protected override async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var plan = PlanOf(parsed);
        if (plan.Protocol is { } protocol && !plan.SimulatesAnswers && WaitsForSubject(protocol, plan.Seed))
        {
            throw new InputException(
                $"'{protocol.Name}' has pages that wait for the subject, and there is no screen here. "
                    + "Run it from the browser."
            );
        }

        await using var lab = OpenLab(parsed);
        await lab.Folder.PrepareAsync();
        var id = await lab.Get<UnattendedRecording>().RecordAsync(lab.Caller, plan, cancellation);
        if (parsed.GetValue(_json))
        {
            Terminal.Json(new { Session = id });
        }
        else
        {
            Terminal.Line(id);
        }
    }

    private static bool WaitsForSubject(Protocol protocol, int seed) =>
        protocol.Expand(seed).Periods.Any(period => period.IsSelfPaced);

    private LiveSessionPlan PlanOf(ParseResult parsed)
    {
        var devices = parsed.GetRequiredValue(_sources).Select(source => DeviceOf(source, parsed)).ToList();
        var protocol = parsed.GetValue(_protocol) is { } name ? ProtocolOptions.Load(name) : null;
        var seed = _protocolOptions.Seed(parsed);
        var seconds = parsed.GetValue(_seconds);
        return new LiveSessionPlan(devices, UnattendedRecording.Operator)
        {
            LimitSeconds = seconds,
            PatienceSeconds = parsed.GetValue(_patience) ?? seconds ?? DefaultPatienceSeconds,
            AcceptsWarnings = true,
            Speed = parsed.GetValue(_speed),
            SourceName = devices is [ReplaySettings replay] ? $"Replay of {Path.GetFileName(replay.Path)}" : null,
            Protocol = protocol,
            Seed = seed,
            Participant = _protocolOptions.Participant(parsed, seed),
            // There is no screen, so nobody else could answer or turn a page.
            SimulatesAnswers = protocol is not null && devices.TrueForAll(device => device is SimulatorSettings),
        };
    }

    private DeviceSettings DeviceOf(string source, ParseResult parsed)
    {
        var device = DriverCatalog.Parse(source);
        if (device is LslSettings stream)
        {
            device = stream with { Scope = _lsl.Scope(parsed) };
        }

        if (device is SerialSettings board)
        {
            device = board with { RateHz = parsed.GetValue(_rate) };
        }

        if (device is InstrumentSettings instrument)
        {
            device = instrument with { DistanceMm = parsed.GetValue(_distance) };
        }

        return device;
    }
}
