using System.Diagnostics;
using NirsLab.Protocols.Design;
using NirsLab.Signal;
using NirsLab.Signal.Layouts;

namespace NirsLab.Analysis.Feedback;

/// <summary>Finds the pairs that drive each part of a display.</summary>
internal static class FeedbackParts
{
    // These are in the map's units, where the ears are at 1. Pairs on the midline belong to neither side.
    private const double Midline = 0.1;
    private const double FrontAndBack = 0.35;

    public static List<FeedbackPart> Of(
        Region region,
        FeedbackDisplay display,
        Montage montage,
        IReadOnlyList<OptodePair> measured
    )
    {
        var placed = HeadLayout.Of(montage, measured)?.Pairs ?? [];
        var positions = placed.ToDictionary(entry => entry.Pair, entry => entry.Position);
        var pairs = region.Area switch
        {
            HeadArea.Listed => ListedPairs(region, measured),
            HeadArea.Scalp => [.. measured.Where(montage.IsShort)],
            HeadArea.All => montage.LongOrAll(measured),
            _ => Within(region.Area, montage.LongOrAll(measured), positions),
        };
        var parts = PartsOf(display, region, pairs, positions);
        if (parts.TrueForAll(part => part.Pairs.Count > 0))
        {
            return parts;
        }

        if (pairs.Count > 0)
        {
            throw new InputException($"It needs pairs on both sides of the head in {region.Describe()}.");
        }

        var qualifier = positions.Count == 0 ? " with a position" : "";
        throw new InputException($"It follows {region.Describe()}, and this montage has none{qualifier} there.");
    }

    private static IReadOnlyList<OptodePair> ListedPairs(Region region, IReadOnlyList<OptodePair> measured)
    {
        var missing = region.ListedPairs().Except(measured).ToList();
        if (missing.Count > 0)
        {
            throw new InputException($"It needs the pair {missing[0]}, which this source does not measure.");
        }

        return region.ListedPairs();
    }

    private static List<FeedbackPart> PartsOf(
        FeedbackDisplay display,
        Region region,
        IReadOnlyList<OptodePair> pairs,
        Dictionary<OptodePair, Point2> positions
    )
    {
        var left = Within(HeadArea.Left, pairs, positions);
        var right = Within(HeadArea.Right, pairs, positions);
        return display switch
        {
            FeedbackDisplay.Sites when region.Area == HeadArea.Listed =>
            [
                .. pairs.Select(pair => new FeedbackPart($"{pair}", [pair])),
            ],
            FeedbackDisplay.Sites => [new FeedbackPart("Left", left), new FeedbackPart("Right", right)],
            // A hand is moved by the opposite hemisphere.
            FeedbackDisplay.Bars => [new FeedbackPart("Left", right), new FeedbackPart("Right", left)],
            FeedbackDisplay.Thermometer or FeedbackDisplay.Circles => [new FeedbackPart("Level", pairs)],
            _ => throw new UnreachableException($"The display {display} has no parts."),
        };
    }

    private static IReadOnlyList<OptodePair> Within(
        HeadArea area,
        IEnumerable<OptodePair> pairs,
        Dictionary<OptodePair, Point2> positions
    ) => [.. pairs.Where(pair => positions.TryGetValue(pair, out var position) && IsWithin(area, position))];

    private static bool IsWithin(HeadArea area, Point2 position) =>
        area switch
        {
            HeadArea.Left => position.X < -Midline,
            HeadArea.Right => position.X > Midline,
            HeadArea.Front => position.Y > FrontAndBack,
            HeadArea.Back => position.Y < -FrontAndBack,
            _ => throw new UnreachableException($"The area {area} has no bounds on the map."),
        };
}
