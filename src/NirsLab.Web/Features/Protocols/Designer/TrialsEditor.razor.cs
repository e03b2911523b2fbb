using Microsoft.AspNetCore.Components;
using NirsLab.Protocols.Cues;
using NirsLab.Protocols.Design;
using NirsLab.Web.Features.Protocols.Designer.Fields;

namespace NirsLab.Web.Features.Protocols.Designer;

public sealed partial class TrialsEditor
{
    /// <summary>All of the protocol's, by the keys that the step holds.</summary>
    [Parameter, EditorRequired]
    public IReadOnlyList<(string Key, Condition Condition)> Conditions { get; set; } = [];

    [CascadingParameter]
    private OldFieldScope Scope { get; set; } = null!;

    private IEnumerable<(string?, string)> BetweenOptions =>
        [
            (null, "No other task"),
            .. Conditions
                .Where(entry => !Value.Conditions.Contains(entry.Key))
                .Select(entry => ((string?)entry.Key, NameOf(entry.Key))),
        ];

    private bool NeedsTaskSeconds =>
        Value.Conditions.Count == 0
        || Scope.MessageFor("Task (s)") is not null
        || Conditions.Any(entry =>
            (Value.Conditions.Contains(entry.Key) || Value.Between == entry.Key)
            && entry.Condition.Cue is not (DigitNBackCue or SpatialNBackCue)
        );

    private string NameOf(string key) =>
        Conditions.First(entry => entry.Key == key).Condition.Name is var name && string.IsNullOrWhiteSpace(name)
            ? "(no name)"
            : name;

    private Task IncludeAsync(string key, bool included) =>
        Change(
            included
                ? Value with
                {
                    Conditions = [.. Value.Conditions.Union([key])],
                    Between = Value.Between == key ? null : Value.Between,
                }
                : Value with
                {
                    Conditions = [.. Value.Conditions.Where(other => other != key)],
                }
        );

    private Task MoveEarlierAsync(int index)
    {
        var keys = Value.Conditions.ToArray();
        (keys[index - 1], keys[index]) = (keys[index], keys[index - 1]);
        return Change(Value with { Conditions = keys });
    }
}
