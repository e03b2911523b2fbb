using AngleSharp.Dom;
using Bunit;
using Microsoft.AspNetCore.Components;

namespace NirsLab.Tests.Unit.Components;

/// <summary>Finds the parts of a rendered component by the words that its user sees.</summary>
internal static class ComponentActions
{
    /// <summary>Waits for the input of a label.</summary>
    public static IElement Field<T>(this IRenderedComponent<T> component, string label)
        where T : IComponent
    {
        var labelElement = component.WithText("label", label);
        var inputId = labelElement.GetAttribute("for");
        return inputId is null ? labelElement.QuerySelector("input")! : component.Find($"[id='{inputId}']");
    }

    /// <summary>Waits for the button that has a text.</summary>
    public static IElement Button<T>(this IRenderedComponent<T> component, string text)
        where T : IComponent => component.WithText("button", text);

    /// <summary>Waits until the component shows a text.</summary>
    public static void Shows<T>(this IRenderedComponent<T> component, string text)
        where T : IComponent =>
        component.WaitForAssertion(() => Assert.Contains(text, component.Text(), StringComparison.Ordinal));

    /// <summary>Returns all that the component shows, with single spaces between its words.</summary>
    public static string Text<T>(this IRenderedComponent<T> component)
        where T : IComponent => Tidy(string.Join(' ', component.Nodes.Select(node => node.TextContent)));

    private static IElement WithText<T>(this IRenderedComponent<T> component, string tag, string text)
        where T : IComponent
    {
        IElement? Find() => component.FindAll(tag).FirstOrDefault(element => Tidy(element.TextContent) == text);
        component.WaitForAssertion(() => Assert.True(Find() is not null, $"There is no {tag} “{text}”."));
        return Find()!;
    }

    private static string Tidy(string text) =>
        string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
}
