namespace NirsLab.Protocols.Design;

/// <summary>Holds steps that run in order, a number of times. Each repeat draws its own order and rests.</summary>
public sealed record Block(string Name, int Repeats, IReadOnlyList<Step> Steps);
