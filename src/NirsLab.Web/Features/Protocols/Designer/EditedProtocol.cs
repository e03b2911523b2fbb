using NirsLab.Protocols.Design;

namespace NirsLab.Web.Features.Protocols.Designer;

/// <summary>A saved version, the draft made from it, and what follows from the draft as it now stands.</summary>
internal sealed class EditedProtocol
{
    private string _savedJson;
    private ProtocolDraft? _beforeRemoval;

    public EditedProtocol(SavedProtocol saved)
    {
        Saved = saved;
        Design = saved.Design();
        Draft = ProtocolDraft.Of(Design);
        Refresh();
        _savedJson = StoredJson.Write(Design);
    }

    public SavedProtocol Saved { get; private set; }

    public ProtocolDraft Draft { get; private set; }

    public Protocol Design { get; private set; }

    /// <summary>What the preview shows, so that it does not blink out while a number is being typed.</summary>
    public Protocol? LastValid { get; private set; }

    public IReadOnlyList<Problem> Problems { get; private set; } = [];

    public IReadOnlyList<Problem> Advice { get; private set; } = [];

    /// <summary>What the last edit removed, as long as that can be undone.</summary>
    public string? Removed { get; private set; }

    public bool IsUnsaved => StoredJson.Write(Design) != _savedJson;

    public void Edit(Action edit)
    {
        edit();
        _beforeRemoval = null;
        Removed = null;
        Refresh();
    }

    public void Remove(string what, Action remove)
    {
        var before = Draft.Copy();
        Edit(remove);
        _beforeRemoval = before;
        Removed = what;
    }

    public void UndoRemoval() => Edit(() => Draft = _beforeRemoval ?? Draft);

    /// <summary>The draft stays as it is, since more may have been typed while the save was under way.</summary>
    public void MarkSaved(SavedProtocol saved)
    {
        Saved = saved;
        _savedJson = saved.Json;
        _beforeRemoval = null;
        Removed = null;
    }

    private void Refresh()
    {
        Design = Draft.ToProtocol();
        Problems = Design.Problems();
        if (Problems.Count == 0)
        {
            (LastValid, Advice) = (Design, ProtocolAdvice.For(Design));
        }
    }
}
