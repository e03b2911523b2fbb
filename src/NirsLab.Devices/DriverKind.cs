namespace NirsLab.Devices;

/// <summary>Says where a driver's samples come from.</summary>
public enum DriverKind
{
    /// <summary>They come from real hardware, in real time.</summary>
    Instrument,

    /// <summary>They are read from a file, at any speed.</summary>
    Playback,

    /// <summary>They are computed, at any speed.</summary>
    Simulated,
}
