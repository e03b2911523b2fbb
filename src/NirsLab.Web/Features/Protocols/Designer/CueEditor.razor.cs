namespace NirsLab.Web.Features.Protocols.Designer;

/// <summary>Edits a cue by the fields that its kind describes. Only a display cue has an editor of its own.</summary>
public sealed partial class CueEditor;
