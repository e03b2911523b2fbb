using System.Globalization;
using System.Text;
using NirsLab.Analysis.Responses;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Web.Features.Protocols.Designer;

/// <summary>
/// Draws the opening stretch of a timeline as SVG paths. The screen's periods and each condition have a lane of
/// <see cref="Width"/> by <see cref="Height"/>.
/// </summary>
internal sealed class TimelinePicture
{
    public const int Width = 1500;
    public const int Height = 100;

    /// <summary>Beyond this, the points of a curve would be too far apart to follow a response.</summary>
    public const double MaxSeconds = 7200;

    // The response overshoots to 1.14 and undershoots to −0.14 of its plateau.
    private const double MinResponse = -0.25;
    private const double MaxResponse = 1.25;

    private const int MaxTickIntervals = 6;

    private static readonly int[] TickStepsSeconds = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1200];

    private readonly double _shownSeconds;

    public TimelinePicture(Protocol design, Timeline timeline, double maxShownSeconds)
    {
        _shownSeconds = Math.Clamp(timeline.DurationSeconds, 1, maxShownSeconds);
        var shownPeriods = timeline.Planned().Where(planned => planned.OnsetSeconds <= _shownSeconds).ToList();
        IEnumerable<Stretch> StretchesOf(Func<Period, bool> isWanted) =>
            shownPeriods
                .Where(planned => isWanted(planned.Period))
                .Select(planned => new Stretch(planned.OnsetSeconds, planned.Period.DurationSeconds));

        TaskBars = BarsOf(StretchesOf(period => period.Kind == PeriodKind.Task));
        TextBars = BarsOf(StretchesOf(IsTimedText));
        SelfPacedLines = LinesAt(StretchesOf(period => period.IsSelfPaced));

        var trialsByCondition = timeline.Trials().ToLookup(trial => trial.Label);
        Lanes =
        [
            .. design.Conditions.Select(condition => LaneOf(condition.Name, [.. trialsByCondition[condition.Name]])),
        ];
        Ticks = CreateTicks();
    }

    /// <summary>The horizontal lines at responses of 0 and 1.</summary>
    public static string LevelLines { get; } = $"M0 {Y(0)}H{Width}M0 {Y(1)}H{Width}";

    public string TaskBars { get; }

    /// <summary>The bars of the instructions and stops that last for a set time.</summary>
    public string TextBars { get; }

    public string SelfPacedLines { get; }

    public IReadOnlyList<Lane> Lanes { get; }

    public IReadOnlyList<Tick> Ticks { get; }

    /// <summary>Returns the height in a lane of a response, which is 1 on a sustained task's plateau.</summary>
    public static double Y(double response) =>
        Math.Round(Height * (MaxResponse - response) / (MaxResponse - MinResponse), 1);

    private static bool IsTimedText(Period period) =>
        !period.IsSelfPaced && (period.Kind == PeriodKind.Instruction || period.Kind == PeriodKind.Stop);

    /// <summary>
    /// Returns the SVG path of a response that has one value for each x. Points inside a flat stretch are left out.
    /// </summary>
    private static string CurveOf(double[] response)
    {
        var ys = Array.ConvertAll(response, Y);
        bool IsCorner(int x) => x == 0 || x == Width || ys[x] != ys[x - 1] || ys[x] != ys[x + 1];

        var points = Enumerable.Range(0, ys.Length).Where(IsCorner).Select(x => $"{x} {ys[x]}");
        return "M" + string.Join(' ', points);
    }

    private Lane LaneOf(string condition, List<Marker> trials)
    {
        var shownTrials = trials.Where(trial => trial.OnsetSeconds < _shownSeconds);
        var bars = BarsOf(shownTrials.Select(trial => new Stretch(trial.OnsetSeconds, trial.DurationSeconds)));
        var secondsPerPoint = _shownSeconds / Width;
        var response = TwoGamma.ResponseTo(trials, secondsPerPoint, Width + 1);
        return new Lane(condition, trials.Count, bars, CurveOf(response));
    }

    private List<Tick> CreateTicks()
    {
        var stepSeconds = TickStepsSeconds.First(step => _shownSeconds / step <= MaxTickIntervals);
        var ticks = new List<Tick>();
        for (var seconds = 0; seconds <= _shownSeconds; seconds += stepSeconds)
        {
            ticks.Add(new Tick(100 * seconds / _shownSeconds, Wording.Clock(seconds)));
        }

        return ticks;
    }

    private int X(double seconds) => (int)Math.Round(Width * Math.Min(seconds, _shownSeconds) / _shownSeconds);

    private string LinesAt(IEnumerable<Stretch> stretches)
    {
        var xs = stretches.Select(stretch => X(stretch.OnsetSeconds)).Distinct();
        return string.Concat(xs.Select(x => $"M{x} 0V{Height}"));
    }

    private string BarsOf(IEnumerable<Stretch> stretches)
    {
        var path = new StringBuilder();
        var lastRight = 0;
        foreach (var stretch in stretches)
        {
            var left = X(stretch.OnsetSeconds);
            var right = Math.Max(X(stretch.OnsetSeconds + stretch.DurationSeconds), left + 1);

            // A bar that falls within the one before is left out, which bounds the path however many trials there are.
            if (right > lastRight)
            {
                path.Append(CultureInfo.InvariantCulture, $"M{left} 0H{right}V{Height}H{left}Z");
                lastRight = right;
            }
        }

        return path.ToString();
    }

    /// <summary>Holds the paths of one condition's trials and of its expected response.</summary>
    public sealed record Lane(string Condition, int TrialCount, string TrialBars, string ResponseCurve);

    /// <summary>Holds a label of the time axis, and how far along the axis it stands.</summary>
    public sealed record Tick(double Percent, string Text);

    /// <summary>Holds the time that a period or a trial takes up.</summary>
    private readonly record struct Stretch(double OnsetSeconds, double DurationSeconds);
}
