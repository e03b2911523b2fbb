using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.Oxymon;

/// <summary>Says where an Oxymon's file is, and how its channels are laid out.</summary>
/// <param name="Path">The file that Oxymon's software appends to, or a folder in which to take the newest.</param>
public sealed record OxymonSettings(string Path) : InstrumentSettings
{
    /// <summary>The 16 optical channels are shared out among 1, 2, 4 or 8 receivers.</summary>
    public int Receivers { get; init; } = 2;

    public double FirstWavelengthNm { get; init; } = 760;

    public double SecondWavelengthNm { get; init; } = 850;

    private protected override Link Connect(CancellationToken cancellation)
    {
        if (Receivers is not (1 or 2 or 4 or 8))
        {
            throw new InputException($"An Oxymon file is for 1, 2, 4 or 8 receivers, not {Receivers}.");
        }

        return Link.Open("The Oxymon file", "Start the measurement in its own software first.", () =>
            new OxymonLink(this)
        );
    }
}
