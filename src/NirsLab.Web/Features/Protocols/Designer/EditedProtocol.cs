using NirsLab.Protocols.Design;

namespace NirsLab.Web.Features.Protocols.Designer;

/// <summary>
/// Holds a saved version, the draft that is made from it, and the draft's present problems and advice.
/// </summary>
internal sealed class EditedProtocol
{
    private string _savedJson;
    private ProtocolDraft? _draftBeforeRemoval;

    public EditedProtocol(SavedProtocol saved)
    {
        Saved = saved;
        Design = saved.Design();
        Draft = ProtocolDraft.Of(Design);
        CheckDraft();
        _savedJson = StoredJson.Write(Design);
    }

    public SavedProtocol Saved { get; private set; }

    public ProtocolDraft Draft { get; private set; }

    /// <summary>The protocol that the draft now describes, which may have problems.</summary>
    public Protocol Design { get; private set; }

    /// <summary>
    /// The last design that had no problems. The preview shows it, and so does not vanish while a number is being
    /// typed.
    /// </summary>
    public Protocol? LastValidDesign { get; private set; }

    public IReadOnlyList<Problem> Problems { get; private set; } = [];

    public IReadOnlyList<Problem> Advice { get; private set; } = [];

    /// <summary>The name of the part that the last edit removed, as long as that can be undone.</summary>
    public string? LastRemoved { get; private set; }

    public bool IsUnsaved => StoredJson.Write(Design) != _savedJson;

    /// <summary>Returns the problem of the field that has a given name, or null if it has none.</summary>
    public string? MessageFor(string fieldName)
    {
        var problem = Problems.FirstOrDefault(candidate => candidate.Field == fieldName);
        return problem is null ? null : DesignerWording.Capitalize(problem.Message);
    }

    /// <summary>Runs an action that changes the draft, and checks the result.</summary>
    public void Edit(Action edit)
    {
        edit();
        ForgetRemoval();
        CheckDraft();
    }

    /// <summary>Runs an action that removes a part of the draft, so that it can be undone.</summary>
    public void Remove(string partName, Action remove)
    {
        var before = Draft.Copy();
        Edit(remove);
        _draftBeforeRemoval = before;
        LastRemoved = partName;
    }

    public void UndoRemoval()
    {
        Draft = _draftBeforeRemoval ?? Draft;
        ForgetRemoval();
        CheckDraft();
    }

    /// <summary>
    /// Notes a save. The draft stays as it is, since more may have been typed while the save was under way.
    /// </summary>
    public void MarkSaved(SavedProtocol saved)
    {
        Saved = saved;
        _savedJson = saved.Json;
        ForgetRemoval();
    }

    private void ForgetRemoval()
    {
        _draftBeforeRemoval = null;
        LastRemoved = null;
    }

    private void CheckDraft()
    {
        Design = Draft.ToProtocol();
        Problems = Design.Problems();
        if (Problems.Count == 0)
        {
            LastValidDesign = Design;
            Advice = ProtocolAdvice.For(Design);
        }
    }
}
