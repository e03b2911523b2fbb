using System.Globalization;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.WebUtilities;

namespace NirsLab.Web.Components;

/// <summary>
/// Keeps a page's choices in its address, so that a link shows the same to someone else. Components that appear or
/// disappear with those choices read them here, and not through <see cref="SupplyParameterFromQueryAttribute"/>. Blazor
/// drops the connection if a component with that attribute appears or disappears during a navigation.
/// </summary>
internal static class LinkQuery
{
    /// <summary>Returns every value that the address gives for a query parameter.</summary>
    public static string[] QueryValues(this NavigationManager navigation, string name)
    {
        var query = QueryHelpers.ParseQuery(new Uri(navigation.Uri).Query);
        return [.. query.GetValueOrDefault(name).OfType<string>()];
    }

    public static string? QueryValue(this NavigationManager navigation, string name) =>
        navigation.QueryValues(name).FirstOrDefault();

    public static double? QueryNumber(this NavigationManager navigation, string name)
    {
        var isNumber = double.TryParse(navigation.QueryValue(name), CultureInfo.InvariantCulture, out var number);
        return isNumber && double.IsFinite(number) ? number : null;
    }

    public static bool? QueryFlag(this NavigationManager navigation, string name) =>
        bool.TryParse(navigation.QueryValue(name), out var flag) ? flag : null;

    /// <summary>
    /// Puts a choice into the address, or takes it out if it is null. The browser's history gets no new entry.
    /// </summary>
    public static void Choose(this NavigationManager navigation, string name, object? value) =>
        navigation.Choose((name, value));

    /// <summary>Changes several choices in one step.</summary>
    public static void Choose(this NavigationManager navigation, params (string Name, object? Value)[] choices)
    {
        var values = choices.ToDictionary(choice => choice.Name, choice => choice.Value);
        navigation.NavigateTo(navigation.GetUriWithQueryParameters(values), replace: true);
    }
}
