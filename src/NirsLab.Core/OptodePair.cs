namespace NirsLab.Core;

/// <summary>Identifies a light path by the instrument's own source and detector numbers.</summary>
public readonly record struct OptodePair(int Source, int Detector)
{
    public override string ToString() => $"S{Source}_D{Detector}";
}
