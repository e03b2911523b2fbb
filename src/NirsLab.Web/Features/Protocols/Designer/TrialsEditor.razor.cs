using Microsoft.AspNetCore.Components;
using NirsLab.Protocols.Design;
using NirsLab.Web.Components.Forms;

namespace NirsLab.Web.Features.Protocols.Designer;

/// <summary>Edits a trials step: its conditions, their order, and the timing of each trial.</summary>
public sealed partial class TrialsEditor
{
    private const string TaskLabel = "Task (s)";
    private const string StopTextLabel = "Stop text";

    private static readonly (TrialOrder, string)[] OrderOptions =
    [
        (TrialOrder.Fixed, "Fixed"),
        (TrialOrder.Shuffled, "Shuffled"),
        (TrialOrder.ShuffledWithLimit, "Shuffled, with a limit on repeats"),
        (TrialOrder.Counterbalanced, "Counterbalanced across subjects"),
    ];

    [CascadingParameter]
    private EditedProtocol Editing { get; set; } = null!;

    [CascadingParameter]
    private FieldScope Scope { get; set; } = null!;

    /// <summary>All of the protocol's conditions. The step refers to them by their keys.</summary>
    private List<DraftPart<Condition>> Conditions => Editing.Draft.Conditions;

    private IEnumerable<string> AllKeys => Conditions.Select(condition => condition.Key);

    // A field that has no effect is hidden, unless it has a problem that must be mended.
    private bool ShowsStopText => Value.StopSeconds != 0 || Scope.MessageFor(StopTextLabel) is not null;

    private bool ShowsTaskSeconds()
    {
        if (Value.Conditions.Count == 0 || Scope.MessageFor(TaskLabel) is not null)
        {
            return true;
        }

        var used = Conditions.Where(condition =>
            Value.Conditions.Contains(condition.Key) || Value.Between == condition.Key
        );
        return used.Any(condition => !condition.Value.Cue.Kind.IsSeries);
    }

    private IEnumerable<(string?, string)> BetweenOptions()
    {
        var otherKeys = AllKeys.Except(Value.Conditions);
        return otherKeys.Select(key => (key, NameOf(key))).OrNone("No other task");
    }

    private string NameOf(string key)
    {
        var name = Conditions.Find(condition => condition.Key == key)?.Value.Name;
        return string.IsNullOrWhiteSpace(name) ? "(no name)" : name;
    }

    private Task SetIncludedAsync(string key, bool isIncluded)
    {
        if (!isIncluded)
        {
            return ChangeAsync(Value with { Conditions = [.. Value.Conditions.Where(other => other != key)] });
        }

        // A condition cannot both have trials and come between them.
        var between = Value.Between == key ? null : Value.Between;
        return ChangeAsync(Value with { Conditions = [.. Value.Conditions.Union([key])], Between = between });
    }

    private Task MoveEarlierAsync(int index)
    {
        var keys = Value.Conditions.ToArray();
        (keys[index - 1], keys[index]) = (keys[index], keys[index - 1]);
        return ChangeAsync(Value with { Conditions = keys });
    }
}
