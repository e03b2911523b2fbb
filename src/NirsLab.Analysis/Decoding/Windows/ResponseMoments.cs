namespace NirsLab.Analysis.Decoding.Windows;

/// <summary>
/// The means, over one window, of a pair's signal, of the expected response, of their squares and of their product.
/// </summary>
internal readonly record struct ResponseMoments(
    double Signal,
    double SignalSquared,
    double Product,
    double Response,
    double ResponseSquared
);
