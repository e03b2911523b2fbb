using Microsoft.AspNetCore.Identity;

namespace NirsLab.Storage.Catalog;

/// <summary>Holds a user's account.</summary>
public sealed class LabUser : IdentityUser
{
    public Role Role { get; set; }

    public bool IsDisabled { get; set; }
}
