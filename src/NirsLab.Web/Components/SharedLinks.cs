using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Components;

/// <summary>Makes the links that are opened on other computers than the user's own.</summary>
internal static class SharedLinks
{
    /// <summary>Returns a path's link at the lab's public address, or else at the one that the user came by.</summary>
    public static Uri SharedLink(this NavigationManager navigation, LabSettings settings, string path)
    {
        var address = settings.PublicAddress.Length > 0 ? settings.PublicAddress : navigation.BaseUri;
        return new Uri(new Uri(address), path);
    }
}
