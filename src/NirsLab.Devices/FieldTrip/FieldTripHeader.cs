namespace NirsLab.Devices.FieldTrip;

/// <summary>Describes the channels of a FieldTrip buffer, and how much has been written to it.</summary>
/// <param name="Samples">With <paramref name="Events"/>, how many have ever been written.</param>
/// <param name="Resolutions">Physical units per stored one.</param>
internal sealed record FieldTripHeader(
    uint Samples,
    uint Events,
    double RateHz,
    uint DataType,
    string[] Names,
    double[] Resolutions
);
