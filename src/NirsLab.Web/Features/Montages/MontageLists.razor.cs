using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Features.Montages;

/// <summary>
/// Lists a montage's channels and electrodes, and lets the user change the channels and optode numbers.
/// </summary>
public sealed partial class MontageLists
{
    private const double MaxOfferedPairMm = 60;

    [Parameter, EditorRequired]
    public Montage Montage { get; set; } = null!;

    [Parameter]
    public bool CanEdit { get; set; }

    /// <summary>
    /// Is raised with the user's edit, as a function that returns the changed montage or throws if it cannot.
    /// </summary>
    [Parameter]
    public EventCallback<Func<Montage, Montage>> Edited { get; set; }

    private string ElectrodeNames => string.Join(", ", Montage.Electrodes.Select(electrode => electrode.Label));

    private string DescribeEnds(OptodePair pair) =>
        $"{Montage.Source(pair.Source)?.Label} to {Montage.Detector(pair.Detector)?.Label}";

    private string DescribeLength(OptodePair pair)
    {
        var distanceMm = Montage.DistanceMm(pair);
        var text = $"{distanceMm:0.0} mm";
        if (Montage.IsShort(pair))
        {
            return $"{text}, short";
        }

        return distanceMm > MontageEditing.MaxUsualPairMm ? $"{text}, too long for light" : text;
    }

    /// <summary>Offers the pairs that are near enough to be a channel and are not one yet, shortest first.</summary>
    private IEnumerable<(OptodePair?, string)> UnpairedOptions() =>
        from source in Montage.Sources
        from detector in Montage.Detectors
        let pair = new OptodePair(source.Index, detector.Index)
        let distanceMm = Montage.DistanceMm(pair)
        where distanceMm <= MaxOfferedPairMm && !Montage.Pairs.Contains(pair)
        orderby distanceMm
        select ((OptodePair?)pair, $"{pair}, {distanceMm:0.0} mm");

    private Task AddPairAsync(OptodePair? pair) =>
        Edited.InvokeAsync(montage => montage.WithPairs(montage.Pairs.Append(pair!.Value)));

    private Task RemovePairAsync(OptodePair pair) =>
        Edited.InvokeAsync(montage => montage.WithPairs(montage.Pairs.Except([pair])));

    private Task RenumberAsync(OptodeKind kind, int from, int to) =>
        Edited.InvokeAsync(montage => montage.Renumbered(kind, from, to));
}
