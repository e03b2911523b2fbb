namespace NirsLab.Devices.Simulator;

public enum SimulatedFaultKind
{
    /// <summary>An optode off the skin: no pulse, and noise that the wavelengths do not share.</summary>
    Loose,

    /// <summary>An optode that passes next to no light.</summary>
    Dark,

    /// <summary>An optode whose channels are stuck at the detector's ceiling.</summary>
    Saturated,

    /// <summary>An optode whose signal drowns in noise.</summary>
    Noisy,

    /// <summary>An electrode that reads zero.</summary>
    Flat,

    /// <summary>An electrode stuck at the amplifier's limit.</summary>
    Railed,

    /// <summary>An electrode that picks up the mains.</summary>
    Mains,
}

/// <summary>Something wrong with one optode or electrode of the simulated subject.</summary>
/// <param name="Target">A source such as <c>S2</c>, a detector such as <c>D3</c>, or an electrode's label.</param>
/// <param name="ToSeconds">Null if it is never put right.</param>
public sealed record SimulatedFault(
    SimulatedFaultKind Kind,
    string Target,
    double FromSeconds = 0,
    double? ToSeconds = null
);
