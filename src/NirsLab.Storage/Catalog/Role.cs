namespace NirsLab.Storage.Catalog;

/// <summary>Says what a user may do.</summary>
internal enum Role
{
    Supervisor,
    Operator,
    Administrator,
}
