using Microsoft.AspNetCore.Components;
using NirsLab.Analysis.Sessions;
using NirsLab.Web.Charts;
using NirsLab.Web.Charts.Figures;
using NirsLab.Web.Components;
using NirsLab.Web.Text;

namespace NirsLab.Web.Features.Review.Views;

/// <summary>Shows the block average, map and time course of the chosen condition and pairs.</summary>
public sealed partial class ResponsePanel
{
    private const int MaxPairsNamed = 6;

    private string? _key;
    private Drawing? _drawn;

    [CascadingParameter]
    private PreparedSession Session { get; set; } = null!;

    private List<string> AllPairs => [.. Session.RequireHemoglobin().Info.Pairs().Select(pair => $"{pair}")];

    private List<string> ChosenPairs => _drawn is null ? [] : [.. _drawn.Pairs.Select(pair => $"{pair}")];

    protected override async Task OnParametersSetAsync()
    {
        var condition = AskedCondition;
        var askedPairs = AskedChannels;
        var key = KeyOf([condition, .. askedPairs]);
        if (key == _key)
        {
            return;
        }

        _key = key;
        var session = Session;
        var markers = Review.Markers;
        var drawn = await Task.Run(() => Draw(session, condition, askedPairs.Length > 0 ? askedPairs : null, markers));

        // The user may have asked for something else meanwhile.
        if (key == _key)
        {
            _drawn = drawn;
        }
    }

    private static Drawing Draw(
        PreparedSession session,
        string? condition,
        string[]? askedPairs,
        IReadOnlyList<Marker> markers
    )
    {
        try
        {
            var response = ResponseSummary.Of(session, session.RequireCondition(condition), askedPairs);
            var timeCourse = ResponseFigures.TimeCourse(session, response.Pairs, markers);
            return new Drawing(response.Pairs, timeCourse)
            {
                Response = response,
                Average = ResponseFigures.BlockAverage(response),
            };
        }
        catch (InputException error)
        {
            // A session without trials to average still has a time course.
            var pairs = askedPairs is null
                ? ResponseSummary.FirstPairs(session)
                : ResponseSummary.PairsNamed(session, askedPairs);
            return new Drawing(pairs, ResponseFigures.TimeCourse(session, pairs, markers))
            {
                ErrorMessage = error.Message,
            };
        }
    }

    private string DescribeChoice()
    {
        var pairs = ChosenPairs;
        var names = string.Join(", ", pairs.Take(MaxPairsNamed));
        if (pairs.Count > MaxPairsNamed)
        {
            names += ", …";
        }

        var isChosenByResponse = AskedChannels.Length == 0 && _drawn?.Response is not null;
        return isChosenByResponse ? $"{names}: {ResponseWording.SelectionBias}" : names;
    }

    private void TogglePair(string pair) => ChooseChannels(RowPicker.Toggled(AllPairs, ChosenPairs, pair));

    private sealed record Drawing(IReadOnlyList<OptodePair> Pairs, Figure TimeCourse)
    {
        public ResponseSummary? Response { get; init; }

        public Figure? Average { get; init; }

        /// <summary>Why there is no response, if there is none.</summary>
        public string? ErrorMessage { get; init; }
    }
}
