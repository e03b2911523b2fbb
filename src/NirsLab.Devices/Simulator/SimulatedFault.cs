namespace NirsLab.Devices.Simulator;

/// <summary>Says what is wrong with a simulated optode or electrode.</summary>
public enum SimulatedFaultKind
{
    /// <summary>The optode is off the skin: it shows no pulse, and noise that the wavelengths do not share.</summary>
    Loose,

    /// <summary>The optode passes next to no light.</summary>
    Dark,

    /// <summary>The optode's channels are stuck at the detector's ceiling.</summary>
    Saturated,

    /// <summary>The optode's signal drowns in noise.</summary>
    Noisy,

    /// <summary>The electrode reads zero.</summary>
    Flat,

    /// <summary>The electrode is stuck at the amplifier's limit.</summary>
    Railed,

    /// <summary>The electrode picks up the mains.</summary>
    Mains,
}

/// <summary>Describes something wrong with one optode or electrode of the simulated subject.</summary>
/// <param name="Target">A source such as <c>S2</c>, a detector such as <c>D3</c>, or an electrode's label.</param>
/// <param name="ToSeconds">When the fault ends, or null if it never does.</param>
public sealed record SimulatedFault(
    SimulatedFaultKind Kind,
    string Target,
    double FromSeconds = 0,
    double? ToSeconds = null
);
