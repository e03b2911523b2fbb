using System.Text.Json.Serialization;
using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.Lsl;

/// <param name="Name">The stream's name, or failing that its source id.</param>
public sealed record LslSettings(string Name) : InstrumentSettings
{
    /// <summary>Tells it from a namesake; likewise <see cref="Hostname"/>.</summary>
    public string? SourceId { get; init; }

    public string? Hostname { get; init; }

    /// <summary>The lab's, so it is not stored here.</summary>
    [JsonIgnore]
    public LslScope Scope { get; init; } = LslScope.Machine;

    private protected override Link Connect(CancellationToken cancellation)
    {
        var found = LslResolver.Find(
            Scope,
            info =>
                (info.Name == Name || info.SourceId == Name)
                && info.SourceId == (SourceId ?? info.SourceId)
                && info.Hostname == (Hostname ?? info.Hostname),
            4,
            stopsEarly: true,
            cancellation
        );
        return (found.Exists(info => info.Name == Name) ? found.FindAll(info => info.Name == Name) : found) switch
        {
            [var only] => Link.Opened($"The LSL stream '{Name}'", "Restart it in its own software.", () =>
                new LslLink(only, Scope, cancellation)
            ),
            [] => throw new InputException(
                $"No LSL stream '{Name}' was found{(Scope.IsMachine ? " on this computer" : "")}. {Others(cancellation)}"
            ),
            var several => throw new InputException(
                $"{several.Count} LSL streams are named '{Name}': {string.Join(", ", several.Select(info => $"source id '{info.SourceId}' on {info.Hostname}"))}. Choose one by its source id, or rename it."
            ),
        };
    }

    private string Others(CancellationToken cancellation) =>
        LslResolver.Find(Scope, _ => true, 0.25, stopsEarly: true, cancellation) is [_, ..] others
            ? $"There {(others.Count == 1 ? "is" : "are")} {string.Join(", ", others.Take(8).Select(info => $"'{info.Name}'"))}."
            : $"Switch on LSL in the instrument's software{(Scope.IsMachine ? "; if it runs on another computer, an administrator must allow that" : "")}.";
}
