using NirsLab.Analysis.Decoding;
using NirsLab.Protocols.Design;

namespace NirsLab.Analysis.Feedback;

/// <summary>Turns a decoder's probabilities into a display's levels.</summary>
internal sealed class DecoderLevels
{
    private readonly FeedbackDisplay _display;
    private readonly DecoderDesign _design;
    private readonly int[] _tasks;

    public DecoderLevels(FeedbackDisplay display, DecoderDesign design)
    {
        static int Side(string name)
        {
            if (name.Contains("left", StringComparison.OrdinalIgnoreCase))
            {
                return -1;
            }

            return name.Contains("right", StringComparison.OrdinalIgnoreCase) ? 1 : 0;
        }
        _display = display;
        _design = design;
        _tasks =
        [
            .. design
                .Classes.Index()
                .Where(entry => !entry.Item.IsRest)
                .OrderBy(entry => Side(entry.Item.Name))
                .Select(entry => entry.Index),
        ];
        SiteNames = display switch
        {
            FeedbackDisplay.Bars => _tasks.Length == 2
                ? [.. _tasks.Select(task => design.Classes[task].Name)]
                : throw new InputException($"Two bars need a decoder of two tasks, and this one has {_tasks.Length}."),
            FeedbackDisplay.Circles when design.RestClass() < 0 => throw new InputException(
                "The circles need a decoder that tells a task from rest. Train one with the rest class."
            ),
            _ => ["Level"],
        };
    }

    public IReadOnlyList<string> SiteNames { get; }

    /// <summary>A thermometer shows the class that was cued last; failing that, any task against rest, or else the first class.</summary>
    public double[]? Of(DecoderDecision decision, string? cueLabel) =>
        decision.Probabilities is not { } probabilities
            ? null
            : _display switch
            {
                FeedbackDisplay.Bars => Array.ConvertAll(_tasks, task => probabilities[task]),
                FeedbackDisplay.Thermometer
                    when cueLabel is not null && _design.ClassOf(cueLabel) is >= 0 and var cued =>
                [
                    probabilities[cued],
                ],
                _ => [_design.RestClass() is >= 0 and var rest ? 1 - probabilities[rest] : probabilities[0]],
            };
}
