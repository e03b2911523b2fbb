namespace NirsLab.Acquisition;

/// <summary>Identifies a user who starts or controls a session.</summary>
public sealed record Person(string Id, string Name);
