using System.Text.Json.Serialization;
using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.Lsl;

/// <summary>Names the LSL stream to receive.</summary>
/// <param name="Name">The stream's name, or failing that its source id.</param>
public sealed record LslSettings(string Name) : InstrumentSettings
{
    private const double SearchSeconds = 4;
    private const int MaxNamesInMessage = 8;

    /// <summary>This and <see cref="Hostname"/> tell the stream from others of the same name.</summary>
    public string? SourceId { get; init; }

    public string? Hostname { get; init; }

    /// <summary>The scope is a setting of the whole lab, so it is not stored with the device.</summary>
    [JsonIgnore]
    public LslScope Scope { get; init; } = LslScope.Machine;

    public override DeviceSettings FittedTo(Montage? montage, LslScope scope) =>
        this with
        {
            Montage = montage,
            Scope = scope,
        };

    private protected override Link Connect(CancellationToken cancellation)
    {
        var stream = FindStream(cancellation);
        return Link.Open($"The LSL stream '{Name}'", "Restart it in its own software.", () =>
            new LslLink(stream, Scope, cancellation)
        );
    }

    private bool Matches(LslInfo info) =>
        (info.Name == Name || info.SourceId == Name)
        && (SourceId is null || info.SourceId == SourceId)
        && (Hostname is null || info.Hostname == Hostname);

    private LslInfo FindStream(CancellationToken cancellation)
    {
        var found = LslResolver.Find(Scope, Matches, SearchSeconds, stopsEarly: true, cancellation);
        var foundByName = found.FindAll(info => info.Name == Name);
        var candidates = foundByName.Count > 0 ? foundByName : found;
        if (candidates.Count == 0)
        {
            var place = Scope.IsMachine ? " on this computer" : "";
            throw new InputException($"No LSL stream '{Name}' was found{place}. {AdviceWhenMissing(cancellation)}");
        }

        if (candidates.Count > 1)
        {
            var list = string.Join(", ", candidates.Select(info => $"source id '{info.SourceId}' on {info.Hostname}"));
            throw new InputException(
                $"{candidates.Count} LSL streams are named '{Name}': {list}. Choose one by its source id, or rename it."
            );
        }

        return candidates[0];
    }

    /// <summary>Lists the streams that do exist, or says how to make one appear.</summary>
    private string AdviceWhenMissing(CancellationToken cancellation)
    {
        var others = LslResolver.Find(Scope, _ => true, LslResolver.WaveSeconds, stopsEarly: true, cancellation);
        if (others.Count == 0)
        {
            var remote = Scope.IsMachine ? "; if it runs on another computer, an administrator must allow that" : "";
            return $"Switch on LSL in the instrument's software{remote}.";
        }

        var verb = others.Count == 1 ? "is" : "are";
        var names = string.Join(", ", others.Take(MaxNamesInMessage).Select(info => $"'{info.Name}'"));
        return $"There {verb} {names}.";
    }
}
