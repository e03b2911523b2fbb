using NirsLab.Analysis.Eeg;
using NirsLab.Analysis.Responses;

namespace NirsLab.Analysis.Sessions;

/// <summary>
/// Where the HbO response and the fall of the mu rhythm are centred, on one side of the head or on both.
/// </summary>
/// <param name="DistanceMm">How far apart the two are, or null unless both lie in the same head's coordinates.</param>
public sealed record ResponseCentre(Hemisphere Side, Point3? HboMm, Point3? MuRhythmMm, double? DistanceMm)
{
    /// <summary>
    /// Returns the centres of gravity of the whole head and of each side, leaving out those that have neither.
    /// </summary>
    public static IReadOnlyList<ResponseCentre> Of(PreparedSession session, BlockAverage? average, EegResponses? eeg)
    {
        var montage = session.Recording.Montage;
        var hboResponses = average is null ? [] : LongPairResponses(session, average);
        var muChanges = eeg is null ? [] : MuChanges(eeg);
        var sharesCoordinates = montage.Electrodes.Count > 0 && session.Layout?.IsHead == true;

        var centres = new List<ResponseCentre>();
        foreach (var side in Enum.GetValues<Hemisphere>())
        {
            var hbo = CentreOfGravity.OfPairs(montage, hboResponses, side);
            var muRhythm = CentreOfGravity.OfElectrodes(montage, muChanges, side);
            double? distanceMm = null;
            if (sharesCoordinates && hbo is not null && muRhythm is not null)
            {
                distanceMm = hbo.Value.DistanceTo(muRhythm.Value);
            }

            if (hbo is not null || muRhythm is not null)
            {
                centres.Add(new ResponseCentre(side, hbo, muRhythm, distanceMm));
            }
        }

        return centres;
    }

    private static Dictionary<OptodePair, double> LongPairResponses(PreparedSession session, BlockAverage average)
    {
        var longPairs = session
            .RequireHemoglobin()
            .Info.Pairs()
            .Where(pair => !session.Recording.Montage.IsShort(pair));
        return longPairs.ToDictionary(pair => pair, pair => average.MeanResponse(pair, Chromophore.Hbo));
    }

    private static Dictionary<string, double> MuChanges(EegResponses eeg) =>
        eeg.Electrodes.Index().ToDictionary(electrode => electrode.Item, electrode => eeg.MuChange(electrode.Index));
}
