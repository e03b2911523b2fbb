namespace NirsLab.Analysis.Decoding.Windows;

/// <summary>
/// The kinds of signal that a window can be summed up from. Scalp (the short pairs) and Motion (the accelerometer) are
/// controls, which should not tell the classes apart.
/// </summary>
internal enum Modality
{
    Light,
    Eeg,
    Scalp,
    Motion,
}
