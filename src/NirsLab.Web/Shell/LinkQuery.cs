using System.Globalization;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.WebUtilities;

namespace NirsLab.Web.Shell;

/// <summary>
/// The address's choices, for parts of a page that come and go with them. Blazor ends the circuit
/// when a component with <see cref="SupplyParameterFromQueryAttribute"/> does so during a navigation.
/// </summary>
internal static class LinkQuery
{
    public static string[] AskedAll(this NavigationManager navigation, string name) =>
        [.. QueryHelpers.ParseQuery(new Uri(navigation.Uri).Query).GetValueOrDefault(name).OfType<string>()];

    public static string? Asked(this NavigationManager navigation, string name) =>
        navigation.AskedAll(name).FirstOrDefault();

    public static double? AskedNumber(this NavigationManager navigation, string name) =>
        double.TryParse(navigation.Asked(name), CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : null;

    public static bool? AskedFlag(this NavigationManager navigation, string name) =>
        bool.TryParse(navigation.Asked(name), out var flag) ? flag : null;
}
