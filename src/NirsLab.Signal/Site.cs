namespace NirsLab.Signal;

/// <summary>Channels that are good or bad together: a pair's wavelengths, or one electrode.</summary>
public sealed record Site(string Name, OptodePair? Pair, int[] Columns)
{
    internal static IReadOnlyList<Site> In(StreamInfo stream) =>
        [
            .. stream
                .Channels.Index()
                .GroupBy(
                    channel =>
                        channel.Item.Key is OpticalKey optical
                            ? ($"{optical.Pair}", (OptodePair?)optical.Pair)
                            : (channel.Item.Name, null),
                    channel => channel.Index
                )
                .Select(group => new Site(group.Key.Item1, group.Key.Item2, [.. group])),
        ];
}
