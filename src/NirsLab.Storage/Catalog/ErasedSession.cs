namespace NirsLab.Storage.Catalog;

/// <summary>
/// Remembers an erased session, so that its file, left by a crash or copied back in, is deleted and not adopted.
/// </summary>
public sealed class ErasedSession
{
    public string Id { get; set; } = "";
}
