using NirsLab.Protocols.Cues;

namespace NirsLab.Web.Features.Protocols.Designer;

/// <summary>
/// Edits one condition: its name, its cue, its instruction, and what the simulated subject does in it.
/// </summary>
public sealed partial class ConditionEditor
{
    private static readonly (CueKind, string)[] CueOptions = [.. CueCatalog.All.Select(kind => (kind, kind.Title))];

    private bool _isSimulationOpen;

    // A field with a problem must not be folded away.
    private bool HasWrongEffort => Value.Task.Effort is not (>= 0 and <= 1);

    private Task ChangeTaskAsync(SubjectTask task) => ChangeAsync(Value with { Task = task });
}
