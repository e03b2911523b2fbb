namespace NirsLab.Signal;

/// <summary>Gives a <see cref="Stage"/> its name, title and role.</summary>
/// <param name="name">
/// The stage's name on the command line and in stored pipelines. It must never change, and may hold only lower-case
/// letters, digits and hyphens.
/// </param>
/// <param name="summary">One sentence on what it is for.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class StepAttribute(string name, string title, string summary) : Attribute
{
    public string Name => name;

    public string Title => title;

    public string Summary => summary;

    /// <summary>What the stage does for an analysis. The default is <see cref="StageRole.Other"/>.</summary>
    public StageRole Role { get; set; }
}
