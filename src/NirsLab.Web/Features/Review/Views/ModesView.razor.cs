using NirsLab.Signal;
using NirsLab.Signal.Decomposition;
using NirsLab.Signal.Modes;
using NirsLab.Web.Charts;
using NirsLab.Web.Charts.Figures;
using NirsLab.Web.Components;

namespace NirsLab.Web.Features.Review.Views;

/// <summary>
/// The review tab that takes the hemoglobin apart: one channel into its empirical modes, and all channels into
/// independent components.
/// </summary>
public sealed partial class ModesView
{
    private const int MaxComponents = 8;

    private bool ShowsComponents => Navigation.QueryFlag("sources") == true;

    private static IEnumerable<(int, string)> ChannelOptions(RecordedStream stream) =>
        stream.Info.Channels.Select(channel => channel.Name).Index();

    private static Panel RowOf(string name, string title, double[] timesSeconds, double[] values)
    {
        var curve = Curve.OfSignal(name, ChartColours.Teal, timesSeconds, values, Figure.MaxPoints / 2);
        return new Panel(Axis.Time, new Axis(title), [curve with { Width = Curve.ThinWidth }]);
    }

    private int ColumnOf(RecordedStream stream)
    {
        var asked = AskedChannels;
        var column = stream.Info.Channels.ToList().FindIndex(channel => asked.Contains(channel.Name));
        return column >= 0 ? column : 0;
    }

    private void ShowComponents() => Navigation.Choose("sources", true);

    private ModeFigures DrawModes(RecordedStream stream, int column, CancellationToken cancellation)
    {
        var values = stream.Samples.Column(column);
        if (!values.Any(double.IsFinite))
        {
            throw new InputException("This channel is left out as bad. Choose another.");
        }

        var channel = stream.Info.Channels[column];
        var rows = new List<Panel>();
        foreach (var mode in BridgedEmd.Decompose(values, cancellation))
        {
            var name = $"Mode {rows.Count + 1}";
            rows.Add(RowOf(name, $"{name}\n({channel.Unit})", stream.TimesSeconds, mode));
        }

        var spectrum = SpectrumFigures.HilbertHuangOf(values, stream.Info.RateHz, channel);
        return new ModeFigures(Figure.Stack(rows).WithMarkers(Review.Markers), spectrum);
    }

    private Figure DrawComponents(RecordedStream stream, CancellationToken cancellation)
    {
        var separation = new Pipeline([new ErbmStage(MaxComponents: MaxComponents)]);
        var components = separation.Apply(
            stream,
            new StageContext(Review.Header.Montage) { Cancellation = cancellation }
        );
        var rows = new List<Panel>();
        for (var column = 0; column < components.Info.Channels.Count; column++)
        {
            var name = $"Source {column + 1}";
            rows.Add(RowOf(name, name, components.TimesSeconds, components.Samples.Column(column)));
        }

        return Figure.Stack(rows).WithMarkers(Review.Markers);
    }

    private sealed record ModeFigures(Figure Modes, Figure Spectrum);
}
