namespace NirsLab.Signal.Filters;

/// <summary>Whether a filter runs forwards only, or forwards and backwards so that it has no delay.</summary>
public enum FilterPhase
{
    Causal,
    Zero,
}
