using Microsoft.AspNetCore.Components;
using NirsLab.Protocols.Design;

namespace NirsLab.Web.Features.Protocols.Designer.Fields;

/// <summary>
/// Where in the form a field is. Its place and label spell the name that a <see cref="Problem"/> gives it.
/// </summary>
internal sealed record OldFieldScope(int StudyId, IReadOnlyList<Problem> Problems)
{
    private readonly Dictionary<string, ElementReference> _elements = [];

    private string Place { get; init; } = "";

    public string NameOf(string label) => Place + label;

    public OldFieldScope Within(string part) => this with { Place = $"{Place}{part}, " };

    public string? MessageFor(string label) =>
        Problems.FirstOrDefault(problem => problem.Field == NameOf(label))?.Message;

    public void Register(string label, ElementReference element) => _elements[NameOf(label)] = element;

    /// <summary>The field of that name, or else the nearest part of the form around it.</summary>
    public ElementReference? Find(string field)
    {
        if (_elements.TryGetValue(field, out var element))
        {
            return element;
        }

        return field.LastIndexOf(',') is > 0 and var end ? Find(field[..end]) : null;
    }
}
