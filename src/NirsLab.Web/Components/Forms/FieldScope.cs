namespace NirsLab.Web.Components.Forms;

/// <summary>
/// Connects the fields of a long form with its list of problems. A field's name is its place and its label, such as
/// "Block 1, step 2, Text". The name is used to look up the field's problem, and to move the focus to it.
/// </summary>
/// <param name="FindMessage">Returns the problem of the field that has a given name, or null if it has none.</param>
internal sealed record FieldScope(Func<string, string?> FindMessage)
{
    // The copies that Within makes all share this dictionary.
    private readonly Dictionary<string, Func<ValueTask>> _focusByName = [];

    /// <summary>Whether the whole form can only be read.</summary>
    public bool IsDisabled { get; init; }

    private string Place { get; init; } = "";

    public string NameOf(string label) => Place + label;

    /// <summary>Returns the scope of the fields inside a part of the form.</summary>
    public FieldScope Within(string part) => this with { Place = $"{Place}{part}, " };

    public string? MessageFor(string label) => FindMessage(NameOf(label));

    public void Register(string label, Func<ValueTask> focus) => _focusByName[NameOf(label)] = focus;

    /// <summary>
    /// Moves the focus to the field of a name, or else to the nearest part of the form around it. Returns whether there
    /// is either.
    /// </summary>
    public async Task<bool> FocusAsync(string name)
    {
        if (_focusByName.TryGetValue(name, out var focus))
        {
            await focus();
            return true;
        }

        var endOfPlace = name.LastIndexOf(',');
        return endOfPlace > 0 && await FocusAsync(name[..endOfPlace]);
    }
}
