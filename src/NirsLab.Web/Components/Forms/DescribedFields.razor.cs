using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Components.Forms;

/// <summary>
/// Draws the fields with which a driver or a kind of cue describes its settings, so that a new one needs no form of
/// its own.
/// </summary>
public sealed partial class DescribedFields<TOwner>
    where TOwner : class
{
    [Parameter, EditorRequired]
    public IReadOnlyList<DescribedField> Fields { get; set; } = [];

    /// <summary>The texts that the browser offers in some of the text fields.</summary>
    [Parameter]
    public IReadOnlyDictionary<string, IReadOnlyList<string>>? SuggestionsByLabel { get; set; }

    private static List<(T, string)> OptionsOf<T>(DescribedField<T> described) =>
        [.. described.Choices.Select(choice => (choice, $"{choice}{described.ChoiceSuffix}"))];

    // The key has the value's type in it, so that a value of another type gets new inputs, without the old typed text.
    private string KeyOf(DescribedField described) => $"{Value.GetType().Name}.{described.Label}";

    private Task SetAsync<T>(DescribedField<T> described, T value) => ChangeAsync(described.With(Value, value));
}
