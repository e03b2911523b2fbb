namespace NirsLab.Devices.FieldTrip;

/// <summary>Describes the channels of a FieldTrip buffer, and how much has been written to it.</summary>
/// <param name="Samples">
/// How many samples have ever been written. <paramref name="Events"/> counts the events likewise.
/// </param>
/// <param name="Resolutions">For each channel, the factor from stored values to physical units.</param>
internal sealed record FieldTripHeader(
    uint Samples,
    uint Events,
    double RateHz,
    uint DataType,
    string[] Names,
    double[] Resolutions
);
