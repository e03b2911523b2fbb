using System.Globalization;
using System.Text;
using NirsLab.Analysis.Responses;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Web.Features.Protocols.Designer;

/// <summary>
/// The opening stretch of a timeline as SVG paths, in a box <see cref="Width"/> by <see cref="Height"/> for each lane.
/// </summary>
internal sealed class TimelinePicture
{
    public const int Width = 1500;
    public const int Height = 100;

    /// <summary>Beyond this, the points of a curve would be too far apart to follow a response.</summary>
    public const double LongestSeconds = 7200;

    // The response overshoots to 1.14 and undershoots to −0.14 of its plateau.
    private const double Lowest = -0.25;
    private const double Highest = 1.25;

    private static readonly int[] TickSteps = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1200];

    private readonly double _seconds;

    public TimelinePicture(Protocol design, Timeline timeline, double mostSeconds)
    {
        _seconds = Math.Clamp(timeline.DurationSeconds, 1, mostSeconds);
        var shown = timeline.Planned().Where(planned => planned.OnsetSeconds <= _seconds).ToList();
        var trials = timeline.Trials().ToLookup(trial => trial.Label);
        Tasks = Bars(Spans(period => period.Kind == PeriodKind.Task));
        Texts = Bars(Spans(period => !period.IsSelfPaced && period.Kind is PeriodKind.Instruction or PeriodKind.Stop));
        Waits = string.Concat(
            Spans(period => period.IsSelfPaced).Select(span => X(span.Onset)).Distinct().Select(x => $"M{x} 0V{Height}")
        );
        Lanes = [.. design.Conditions.Select(condition => LaneOf(condition.Name, [.. trials[condition.Name]]))];
        var step = TickSteps.First(seconds => _seconds / seconds <= 6);
        Ticks =
        [
            .. Enumerable
                .Range(0, (int)(_seconds / step) + 1)
                .Select(tick => (100 * tick * step / _seconds, Wording.Clock(tick * step))),
        ];

        IEnumerable<(double Onset, double Seconds)> Spans(Func<Period, bool> wanted) =>
            shown
                .Where(planned => wanted(planned.Period))
                .Select(planned => (planned.OnsetSeconds, planned.Period.DurationSeconds));
    }

    public static string Levels { get; } = $"M0 {Y(0)}H{Width}M0 {Y(1)}H{Width}";

    public string Tasks { get; }

    public string Texts { get; }

    public string Waits { get; }

    public IReadOnlyList<Lane> Lanes { get; }

    public IReadOnlyList<(double Percent, string Text)> Ticks { get; }

    public static double Y(double response) => Math.Round(Height * (Highest - response) / (Highest - Lowest), 1);

    private static string Curve(double[] response)
    {
        var heights = Array.ConvertAll(response, Y);
        var corners = Enumerable
            .Range(0, heights.Length)
            .Where(x => x == 0 || x == Width || heights[x] != heights[x - 1] || heights[x] != heights[x + 1]);
        return "M" + string.Join(' ', corners.Select(x => $"{x} {heights[x]}"));
    }

    private Lane LaneOf(string name, List<Marker> trials) =>
        new(
            name,
            trials.Count,
            Bars(
                trials
                    .Where(trial => trial.OnsetSeconds < _seconds)
                    .Select(trial => (trial.OnsetSeconds, trial.DurationSeconds))
            ),
            Curve(TwoGamma.ResponseTo(trials, _seconds / Width, Width + 1))
        );

    private int X(double seconds) => (int)Math.Round(Width * Math.Min(seconds, _seconds) / _seconds);

    /// <summary>
    /// A bar that falls within the one before is left out, which bounds the path however many trials there are.
    /// </summary>
    private string Bars(IEnumerable<(double Onset, double Seconds)> spans)
    {
        var path = new StringBuilder();
        var drawnTo = 0;
        foreach (var (onset, seconds) in spans)
        {
            if (Math.Max(X(onset + seconds), X(onset) + 1) is var end && end > drawnTo)
            {
                path.Append(CultureInfo.InvariantCulture, $"M{X(onset)} 0H{drawnTo = end}V{Height}H{X(onset)}Z");
            }
        }

        return path.ToString();
    }

    public sealed record Lane(string Condition, int Trials, string Bars, string Response);
}
