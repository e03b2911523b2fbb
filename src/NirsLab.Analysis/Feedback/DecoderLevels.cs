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
        _display = display;
        _design = design;
        var tasks = Enumerable.Range(0, design.Classes.Count).Where(label => !design.Classes[label].IsRest);
        _tasks = [.. tasks.OrderBy(label => SideOf(design.Classes[label].Name))];
        if (display == FeedbackDisplay.Bars && _tasks.Length != 2)
        {
            throw new InputException($"Two bars need a decoder of two tasks, and this one has {_tasks.Length}.");
        }

        if (display == FeedbackDisplay.Circles && design.RestClass() < 0)
        {
            throw new InputException(
                "The circles need a decoder that tells a task from rest. Train one with the rest class."
            );
        }

        var taskNames = Array.ConvertAll(_tasks, task => design.Classes[task].Name);
        SiteNames = display == FeedbackDisplay.Bars ? taskNames : [string.Join(" or ", taskNames)];
    }

    public IReadOnlyList<string> SiteNames { get; }

    /// <summary>
    /// Returns the levels to show, or null if the decoder abstained. A thermometer shows the class that was cued last.
    /// Otherwise the one level is the probability of not resting. With no rest class either, no class is asked for, and
    /// the display is empty.
    /// </summary>
    public double[]? Of(DecoderDecision decision, string? cueLabel)
    {
        if (decision.Probabilities is not { } probabilities)
        {
            return null;
        }

        if (_display == FeedbackDisplay.Bars)
        {
            return Array.ConvertAll(_tasks, task => probabilities[task]);
        }

        var cuedClass = cueLabel is null ? -1 : _design.ClassOf(cueLabel);
        if (_display == FeedbackDisplay.Thermometer && cuedClass >= 0)
        {
            return [probabilities[cuedClass]];
        }

        var restClass = _design.RestClass();
        return restClass >= 0 ? [1 - probabilities[restClass]] : [0];
    }

    /// <summary>
    /// Returns -1 for a class that is named after the left side, 1 for the right side, and 0 for neither.
    /// </summary>
    private static int SideOf(string name)
    {
        if (name.Contains("left", StringComparison.OrdinalIgnoreCase))
        {
            return -1;
        }

        return name.Contains("right", StringComparison.OrdinalIgnoreCase) ? 1 : 0;
    }
}
