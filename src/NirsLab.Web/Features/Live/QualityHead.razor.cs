using Microsoft.AspNetCore.Components;
using NirsLab.Acquisition.Processing;
using NirsLab.Analysis.Maps;
using NirsLab.Analysis.Quality;
using NirsLab.Signal;
using NirsLab.Web.Components;

namespace NirsLab.Web.Features.Live;

/// <summary>Shows the quality of each pair and electrode on the head. Sites with no position get a tile each.</summary>
public sealed partial class QualityHead
{
    // An optode that serves only short pairs lies close to another, and is drawn smaller.
    private const double ShortOptodeScale = 0.55;

    // The picture reaches at least this many head radii from the centre, plus a margin in SVG units.
    private const double MinReach = 1.05;
    private const double Margin = 8;

    private MontageDrawing _drawing = null!;
    private List<string> _unplacedSites = [];
    private string _viewBox = "";

    [Parameter, EditorRequired]
    public Montage Montage { get; set; } = null!;

    [Parameter, EditorRequired]
    public IReadOnlyList<SiteState> Sites { get; set; } = [];

    [Parameter]
    public IReadOnlyList<Reseating> Advice { get; set; } = [];

    /// <summary>The name of the site that is highlighted.</summary>
    [Parameter]
    public string Selected { get; set; } = "";

    /// <summary>Is told the name of the site that the user has clicked.</summary>
    [Parameter]
    public EventCallback<string> Picked { get; set; }

    protected override void OnInitialized()
    {
        var sites = Sites.Select(state => state.Site).ToList();
        var pairs = sites.Select(site => site.Pair).OfType<OptodePair>();
        var electrodeNames = sites.Where(site => site.Pair is null).Select(site => site.Name).ToList();
        _drawing = MontageDrawing.Of(Montage.WithPairs(pairs), electrodeNames);

        var placedPairs = _drawing.Channels.Select(channel => channel.Pair.ToString());
        var placedElectrodes = _drawing.Electrodes.Select(placed => placed.Electrode.Label);
        var placedNames = placedPairs.Concat(placedElectrodes);
        _unplacedSites = [.. sites.Select(site => site.Name).Except(placedNames, StringComparer.OrdinalIgnoreCase)];

        var reaches = _drawing.Optodes.Select(placed => Math.Max(Math.Abs(placed.At.X), Math.Abs(placed.At.Y)));
        var halfWidth = Margin + (HeadCoordinates.Radius * reaches.Append(MinReach).Max());
        _viewBox = $"{-halfWidth:0} {-halfWidth:0} {2 * halfWidth:0} {2 * halfWidth:0}";
    }

    private static string ClassOf(Grade grade) => grade.ToString().ToLowerInvariant();

    private string ClassOf(string siteName)
    {
        var gradeClass = ClassOf(GradeOf(siteName));
        return siteName == Selected ? $"{gradeClass} selected" : gradeClass;
    }

    private Grade GradeOf(string siteName) =>
        Sites.FirstOrDefault(state => state.Site.Name == siteName)?.Quality?.Grade ?? Grade.Unknown;

    private bool IsBad(string siteName) => GradeOf(siteName) == Grade.Bad;

    private string CaptionOf(string siteName) => IsBad(siteName) ? $"✕ {siteName}" : siteName;

    /// <summary>
    /// Returns an electrode's name as the stream spells it, which may differ from the montage in case.
    /// </summary>
    private string SiteNameOf(string electrodeLabel)
    {
        var names = Sites.Select(state => state.Site.Name);
        return names.FirstOrDefault(name => name.Equals(electrodeLabel, StringComparison.OrdinalIgnoreCase))
            ?? electrodeLabel;
    }

    private OptodeMark MarkOf(OptodeKind kind, int index)
    {
        var isSource = kind == OptodeKind.Source;
        var name = isSource ? $"S{index}" : $"D{index}";
        int? OptodeOf(SiteState state) => isSource ? state.Site.Pair?.Source : state.Site.Pair?.Detector;
        var optodeSites = Sites.Where(state => OptodeOf(state) == index).ToList();

        // One good pair shows that an optode sits well. So it takes its best pair's grade, once all are judged.
        var grades = optodeSites.Select(state => state.Quality?.Grade ?? Grade.Unknown);
        var bestGrade = grades.DefaultIfEmpty().Min();
        var needsReseating = Advice.Any(advice => advice.Targets.Contains(name));
        var grade = needsReseating ? Grade.Bad : bestGrade;

        var isShort = optodeSites.TrueForAll(state => Montage.IsShort(state.Site.Pair!.Value));
        var radius = isShort ? ShortOptodeScale * _drawing.MarkRadius : _drawing.MarkRadius;
        var worstSite = optodeSites.MaxBy(state => state.Quality?.Grade)?.Site.Name ?? Selected;
        return new OptodeMark(name, grade, radius, worstSite);
    }

    /// <summary>Says how an optode is drawn, and which of its sites a click on it selects.</summary>
    private sealed record OptodeMark(string Name, Grade Grade, double Radius, string WorstSite);
}
