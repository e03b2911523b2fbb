namespace NirsLab.Storage.Catalog;

/// <summary>Says what a user may do.</summary>
public enum Role
{
    Supervisor,
    Operator,
    Administrator,
}
