using NirsLab.Signal.Catalog;

namespace NirsLab.Web.Cli;

/// <summary>Prints every stage with its settings, for <c>--step help</c>.</summary>
internal static class StepHelp
{
    public static void Print(Terminal terminal)
    {
        foreach (var kind in StageCatalog.Kinds.OrderBy(kind => kind.Name, StringComparer.Ordinal))
        {
            var withDefaults = kind.Create();
            var causality = withDefaults.IsCausal ? "causal" : "for a whole recording";
            terminal.Line(kind.Spell(withDefaults));
            terminal.Line($"    {kind.Title}. {kind.Summary} With these defaults it is {causality}.");
            foreach (var setting in kind.Settings)
            {
                var choices = setting.Choices.Count > 0 ? $"; {string.Join(", ", setting.Choices)}" : "";
                terminal.Line($"    {setting.Key}: {setting.Label}{choices}");
            }
        }
    }
}
