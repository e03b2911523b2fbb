namespace NirsLab.Analysis.Responses;

/// <summary>The side of the head that a centre of gravity is taken over.</summary>
public enum Hemisphere
{
    Both,
    Left,
    Right,
}
