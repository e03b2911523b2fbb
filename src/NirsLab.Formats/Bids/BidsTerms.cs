namespace NirsLab.Formats.Bids;

/// <summary>Writes units and coordinate systems in BIDS's terms, for both fNIRS and EEG.</summary>
internal static class BidsTerms
{
    public const string MontageFrame =
        "The montage's own frame, as its source gave it. The positions may be a template's rather than measured.";

    public static string Unit(string unit) =>
        unit switch
        {
            Units.OpticalDensity => "unitless",
            Units.Arbitrary => "arbitrary",
            Units.Micromolar => "umol/L",
            _ => unit.Replace('µ', 'u'),
        };

    public static Dictionary<string, object> CoordinateSystem(
        string modality,
        string description,
        IReadOnlyList<Landmark> landmarks
    )
    {
        var keys = new Dictionary<string, object>();
        string[] prefixes = landmarks.Count > 0 ? [modality, "AnatomicalLandmark"] : [modality];
        foreach (var prefix in prefixes)
        {
            keys[$"{prefix}CoordinateSystem"] = "Other";
            keys[$"{prefix}CoordinateUnits"] = "mm";
            keys[$"{prefix}CoordinateSystemDescription"] = description;
        }

        if (landmarks.Count > 0)
        {
            keys["AnatomicalLandmarkCoordinates"] = landmarks
                .DistinctBy(landmark => landmark.Label)
                .ToDictionary(
                    landmark => landmark.Label,
                    landmark => new[] { landmark.PositionMm.X, landmark.PositionMm.Y, landmark.PositionMm.Z }
                );
        }

        return keys;
    }
}
