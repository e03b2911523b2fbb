using Microsoft.AspNetCore.Components;
using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Decoding.Validation;
using NirsLab.Analysis.Statistics;
using NirsLab.Signal.Layouts;
using NirsLab.Web.Charts;
using NirsLab.Web.Text;

namespace NirsLab.Web.Features.Decoders;

/// <summary>Shows how well a decoder did on trials that it had not seen, and what it learned from.</summary>
public sealed partial class ValidationView
{
    // A darker cell would hide its number.
    private const int MaxTintPercent = 45;

    private Validation? _drawn;
    private Figure? _overTime;
    private Figure? _roc;
    private Figure? _channels;
    private HeadLayout? _layout;

    [Parameter, EditorRequired]
    public Decoder Decoder { get; set; } = null!;

    [Parameter, EditorRequired]
    public Validation Validation { get; set; } = null!;

    /// <summary>The sessions that the decoder learned from.</summary>
    [Parameter, EditorRequired]
    public IReadOnlyList<Session> Sessions { get; set; } = [];

    private Dictionary<string, double> ExplainedByPair =>
        Validation
            .Channels.Where(channel => !channel.IsEeg)
            .ToDictionary(channel => channel.Channel, channel => 100 * channel.Explained);

    protected override void OnParametersSet()
    {
        if (ReferenceEquals(_drawn, Validation))
        {
            return;
        }

        _drawn = Validation;
        _layout = HeadLayout.Of(Decoder.Inputs.Montage, Decoder.Inputs.Pairs);
        _overTime = DecoderFigures.OverTime(Validation);
        _roc = DecoderFigures.Rocs(Decoder.Design, Validation);
        _channels = DecoderFigures.Channels(Validation);
    }

    private static int TintPercent(int count, int total) => MaxTintPercent * count / Math.Max(1, total);

    private static string NameOf(Session session) => $"{session.Subject?.Code}, {SessionTitle.TaskOf(session)}";

    private IEnumerable<(string Name, Accuracy Accuracy)> AccuracyRows()
    {
        yield return ("This decoder", Validation.Accuracy);
        foreach (var part in Validation.Parts)
        {
            var name = part.IsControl ? $"{part.Name} alone (control)" : $"{part.Name} alone";
            yield return (name, part.Accuracy);
        }
    }

    private string DescribeInputs()
    {
        var inputs = Decoder.Inputs;
        var parts = new List<string>();
        if (inputs.Pairs.Count > 0)
        {
            parts.Add($"{Wording.Count(inputs.Pairs.Count, "pair")} at {inputs.OpticalRateHz:0.##} Hz");
        }

        if (inputs.Electrodes.Count > 0)
        {
            parts.Add($"{Wording.Count(inputs.Electrodes.Count, "electrode")} at {inputs.EegRateHz:0.##} Hz");
        }

        return string.Join(" and ", parts);
    }
}
