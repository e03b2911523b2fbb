using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Features.Studies;

internal static class StudyLink
{
    /// <summary>Choices live in the address, so that a link shows the same to another member.</summary>
    public static void Choose(this NavigationManager navigation, string name, string? value) =>
        navigation.NavigateTo(navigation.GetUriWithQueryParameter(name, value), replace: true);
}
