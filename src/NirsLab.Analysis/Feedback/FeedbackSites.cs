using NirsLab.Analysis.Maps;
using NirsLab.Protocols.Design;

namespace NirsLab.Analysis.Feedback;

/// <summary>Finds the pairs behind each part of a display.</summary>
internal static class FeedbackSites
{
    // In the map's units, where the ears are at 1. Pairs on the midline belong to neither side.
    private const double Midline = 0.1,
        FrontAndBack = 0.35;

    public static List<(string Name, IReadOnlyList<OptodePair> Pairs)> Of(
        Region region,
        FeedbackDisplay display,
        Montage montage,
        IReadOnlyList<OptodePair> measured
    )
    {
        var places = HeadLayout
            .Of(montage, measured)
            ?.Pairs.ToDictionary(placed => placed.Pair, placed => placed.Position)
            ?? [];
        var pairs = region.Area switch
        {
            HeadArea.Listed => region.ListedPairs().Except(measured).ToList() is [var missing, ..]
                ? throw new InputException($"It needs the pair {missing}, which this source does not measure.")
                : region.ListedPairs(),
            HeadArea.Scalp => [.. measured.Where(montage.IsShort)],
            HeadArea.All => montage.LongOrAll(measured),
            _ => Within(montage.LongOrAll(measured), region.Area),
        };
        List<(string Name, IReadOnlyList<OptodePair> Pairs)> sites = display switch
        {
            FeedbackDisplay.Sites when region.Area == HeadArea.Listed =>
            [
                .. pairs.Select(pair => ($"{pair}", (IReadOnlyList<OptodePair>)[pair])),
            ],
            FeedbackDisplay.Sites => [("Left", Within(pairs, HeadArea.Left)), ("Right", Within(pairs, HeadArea.Right))],

            // A hand is moved by the opposite hemisphere.
            FeedbackDisplay.Bars => [("Left", Within(pairs, HeadArea.Right)), ("Right", Within(pairs, HeadArea.Left))],
            _ => [("Level", pairs)],
        };
        if (!sites.TrueForAll(site => site.Pairs.Count > 0))
        {
            throw new InputException(
                pairs.Count > 0
                    ? $"It needs pairs on both sides of the head in {region.Describe()}."
                    : $"It follows {region.Describe()}, and this montage has none{(places.Count == 0 ? " with a position" : "")} there."
            );
        }

        return sites;

        IReadOnlyList<OptodePair> Within(IEnumerable<OptodePair> among, HeadArea area) =>
            [
                .. among.Where(pair =>
                    places.TryGetValue(pair, out var place)
                    && area switch
                    {
                        HeadArea.Left => place.X < -Midline,
                        HeadArea.Right => place.X > Midline,
                        HeadArea.Front => place.Y > FrontAndBack,
                        _ => place.Y < -FrontAndBack,
                    }
                ),
            ];
    }
}
