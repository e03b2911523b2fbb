namespace NirsLab.Signal.Optics;

/// <summary>Where the pathlength factors come from: the settings, or a formula of the subject's age.</summary>
public enum PathlengthModel
{
    Fixed,
    Scholkmann,
    Ward,
}
