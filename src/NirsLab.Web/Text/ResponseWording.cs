using NirsLab.Analysis.Responses;
using NirsLab.Analysis.Sessions;

namespace NirsLab.Web.Text;

/// <summary>Puts a block average into words.</summary>
internal static class ResponseWording
{
    /// <summary>The warning that goes with pairs that were chosen for their response.</summary>
    public const string SelectionBias = "the strongest, picked from these same trials, which flatters the curve";

    public static string MapCaption(ResponseSummary response)
    {
        var window = response.Average.ResponseWindow;
        return $"Mean HbO, {window.FromSeconds:0.#}–{window.ToSeconds:0.#} s after onset";
    }

    /// <summary>Says where HbO peaks, over how many trials, and how many were left out.</summary>
    /// <param name="markers">All of the session's markers, with those that may not be analysed.</param>
    public static string Of(ResponseSummary response, IEnumerable<Marker> markers)
    {
        if (response.HboPeak() is not { } peak)
        {
            return "Choose at least one channel that has a signal.";
        }

        var trialCount = response.Average.TrialCount;
        var text =
            $"Mean HbO peaks at {peak.Value:0.00} {response.Unit}, {peak.Seconds:0.0} s after onset, "
            + $"over {Wording.Count(trialCount, "trial")}.";
        text +=
            trialCount >= ResponseCurve.MinCountForInterval
                ? " Bands are 95% intervals across trials."
                : " That is too few for an interval.";

        var leftOutCount = markers.Count(marker => marker.Label == response.Condition) - trialCount;
        if (leftOutCount > 0)
        {
            text += $" Left out as cut short, incomplete or marked bad: {Wording.Count(leftOutCount, "trial")}.";
        }

        return text;
    }
}
