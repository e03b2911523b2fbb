using Microsoft.AspNetCore.Components;
using MudBlazor;

namespace NirsLab.Web.Components.Forms;

/// <summary>A field in which the user chooses one value from a list.</summary>
public sealed partial class SelectField<T>
{
    private MudSelect<Option> _input = null!;
    private List<Option> _options = [];
    private Option? _chosen;
    private Appearance? _appearance;
    private bool _hasChanged;

    /// <summary>
    /// The values to choose from, each with its text. <see cref="SelectOptions"/> makes the usual lists.
    /// </summary>
    [Parameter, EditorRequired]
    public IEnumerable<(T Value, string Text)> Options { get; set; } = [];

    [Parameter]
    public T Value { get; set; } = default!;

    [Parameter]
    public EventCallback<T> ValueChanged { get; set; }

    protected override void OnParametersSet()
    {
        var options = Options.Select(option => new Option(option.Value, option.Text)).Distinct().ToList();
        var chosen = options.Find(option => EqualityComparer<T>.Default.Equals(option.Value, Value));
        var appearance = new Appearance(Label, Hint, Class, IsDisabled, ErrorMessage);
        _hasChanged |= chosen != _chosen || appearance != _appearance || !options.SequenceEqual(_options);
        _options = options;
        _chosen = chosen;
        _appearance = appearance;
    }

    // The live page renders several times a second, and a list that has not changed need not be built each time.
    protected override bool ShouldRender()
    {
        var hasChanged = _hasChanged;
        _hasChanged = false;
        return hasChanged;
    }

    private protected override ValueTask FocusAsync() => _input.FocusAsync();

    private async Task ChooseAsync(Option? option)
    {
        // MudSelect also raises this when its value is cleared or set from code. Those are not the user's choices.
        if (option is null || option == _chosen)
        {
            return;
        }

        Form?.NoteEdit();
        _chosen = option;
        _hasChanged = true;
        await ValueChanged.InvokeAsync(option.Value);
    }

    // MudSelect takes null for no choice, so each value is wrapped, and null can be an option too.
    private sealed record Option(T Value, string Text)
    {
        public override string ToString() => Text;
    }

    private sealed record Appearance(string Label, string? Hint, string? Class, bool Disabled, string? ErrorMessage);
}
