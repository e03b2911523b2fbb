using System.Diagnostics.CodeAnalysis;

namespace NirsLab.Signal;

/// <summary>Channels that are good or bad together: a pair's wavelengths, or one electrode.</summary>
public sealed record Site(string Name, OptodePair? Pair, int[] Columns)
{
    /// <summary>Returns the stream's sites, in the order of their first channels.</summary>
    [Experimental(Unpromised.Member)]
    public static IReadOnlyList<Site> In(StreamInfo stream)
    {
        var columnsBySite = Enumerable
            .Range(0, stream.Channels.Count)
            .GroupBy(column => KeyOf(stream.Channels[column]));
        return [.. columnsBySite.Select(columns => new Site(columns.Key.Name, columns.Key.Pair, [.. columns]))];
    }

    private static (string Name, OptodePair? Pair) KeyOf(Channel channel)
    {
        if (channel.Key is OpticalKey optical)
        {
            return ($"{optical.Pair}", optical.Pair);
        }

        return (channel.Name, null);
    }
}
