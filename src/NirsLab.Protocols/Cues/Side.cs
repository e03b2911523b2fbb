namespace NirsLab.Protocols.Cues;

/// <summary>Names the two keys with which the subject can answer.</summary>
public enum Side
{
    Left,
    Right,
}
