namespace NirsLab.Storage.Catalog;

/// <summary>
/// Remembers an erased session, so that if its file is left by a crash or copied back in, the file is deleted and not
/// listed again.
/// </summary>
public sealed class ErasedSession
{
    public string Id { get; set; } = "";
}
