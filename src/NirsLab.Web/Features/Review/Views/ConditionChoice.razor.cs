using Microsoft.AspNetCore.Components;
using NirsLab.Web.Components;

namespace NirsLab.Web.Features.Review.Views;

/// <summary>Lets the reviewer choose the condition that a view shows.</summary>
public sealed partial class ConditionChoice
{
    [Parameter, EditorRequired]
    public IReadOnlyList<string> Conditions { get; set; } = [];

    private string Chosen => Conditions.FirstOrDefault(condition => condition == AskedCondition) ?? Conditions[0];

    private void Choose(string condition) => Navigation.Choose("condition", condition);
}
