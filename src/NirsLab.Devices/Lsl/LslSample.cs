namespace NirsLab.Devices.Lsl;

/// <summary>Holds one sample, with numbers or texts as its stream's format says.</summary>
/// <param name="Stamp">The time in seconds, or NaN if the receiver is to deduce it from the sample rate.</param>
internal sealed record LslSample(double Stamp, double[] Numbers, string[] Texts)
{
    /// <summary>On the wire, a sample starts with this tag when the receiver is to deduce its stamp.</summary>
    public const ulong DeducedStampTag = 1;

    /// <summary>On the wire, a sample starts with this tag when its stamp follows.</summary>
    public const ulong SentStampTag = 2;

    /// <summary>No clock reads this many seconds, so a larger stamp is garbage.</summary>
    public const double MaxStamp = 1e15;
}
