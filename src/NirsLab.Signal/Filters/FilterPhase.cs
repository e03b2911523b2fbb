namespace NirsLab.Signal.Filters;

/// <summary>Whether a filter runs forwards only, or forwards and backwards so that it has no delay.</summary>
internal enum FilterPhase
{
    Causal,
    Zero,
}
