using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NirsLab.Formats;

/// <summary>
/// Writes the notices that a user should see about a stream's samples, whichever format they came from.
/// </summary>
internal static class StreamNotices
{
    private const int MaxListed = 24;

    /// <summary>Returns notices of a stream's gaps, repeated times, missing values and dark samples.</summary>
    public static IEnumerable<string> For(RecordedStream stream)
    {
        var info = stream.Info;
        var times = stream.TimesSeconds;
        var gaps = SampleTimes.GapStarts(times);
        if (gaps.Count > 0)
        {
            var howMany = gaps.Count == 1 ? "a gap" : $"{gaps.Count} gaps";
            var spans = gaps.Select(start => $"{times[start]:0.###} s to {times[start + 1]:0.###} s");
            yield return $"The stream \"{info.Name}\" has {howMany} with no samples, left unfilled: {List(spans)}.";
        }

        var repeats = SampleTimes.Repeats(times);
        if (repeats > 0)
        {
            yield return $"In the stream \"{info.Name}\", "
                + $"{repeats} of the samples have the same time as the one before.";
        }

        // This pass also reads a stream that stays on disk to its end, so that damage shows now and not halfway through
        // its use.
        var missingCounts = new int[info.Channels.Count];
        var darkCounts = new int[info.Channels.Count];
        var floor = info.Kind == StreamKind.Intensity ? 0 : double.NegativeInfinity;
        foreach (var block in stream.BlocksWithoutCopying().Where(block => !AllFiniteAbove(floor, block.Values)))
        {
            Count(block, value => !double.IsFinite(value), missingCounts);
            if (info.Kind == StreamKind.Intensity)
            {
                Count(block, value => value <= 0, darkCounts);
            }
        }

        if (ListCounts(info.Channels, missingCounts, times.Length) is { } missingChannels)
        {
            yield return $"Missing values (NaN or infinite) in {missingChannels}.";
        }

        if (ListCounts(info.Channels, darkCounts, times.Length) is { } darkChannels)
        {
            yield return $"Zero or negative intensity, which has no optical density, in {darkChannels}.";
        }
    }

    /// <summary>
    /// Names each channel that has matching values, with their count, or returns null if none has any.
    /// </summary>
    public static string? ChannelsWhere(RecordedStream stream, Func<double, bool> matches)
    {
        var counts = new int[stream.Info.Channels.Count];
        foreach (var block in stream.Blocks())
        {
            Count(block, matches, counts);
        }

        return ListCounts(stream.Info.Channels, counts, stream.TimesSeconds.Length);
    }

    /// <summary>Joins the first items with commas, and says how many more there are.</summary>
    public static string List(IEnumerable<string> items)
    {
        var all = items.ToList();
        var listed = string.Join(", ", all.Take(MaxListed));
        return all.Count > MaxListed ? $"{listed} and {all.Count - MaxListed} more" : listed;
    }

    // Most blocks have nothing to count, and this finds that out many times faster.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool AllFiniteAbove(double floor, ReadOnlySpan<double> values)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        var lanesInRange = Vector<long>.AllBitsSet;
        var floors = new Vector<double>(floor);
        var ceilings = new Vector<double>(double.PositiveInfinity);
        foreach (var vector in vectors)
        {
            lanesInRange &= Vector.GreaterThan(vector, floors) & Vector.LessThan(vector, ceilings);
        }

        var all = lanesInRange == Vector<long>.AllBitsSet;
        foreach (var value in values[(vectors.Length * Vector<double>.Count)..])
        {
            all &= value > floor && value < double.PositiveInfinity;
        }

        return all;
    }

    private static void Count(SampleBlock samples, Func<double, bool> matches, int[] counts)
    {
        for (var index = 0; index < samples.Values.Length; index++)
        {
            if (matches(samples.Values[index]))
            {
                counts[index % counts.Length]++;
            }
        }
    }

    private static string? ListCounts(IReadOnlyList<Channel> channels, int[] counts, int sampleCount)
    {
        var named = new List<string>();
        foreach (var (channel, count) in channels.Zip(counts))
        {
            if (count > 0)
            {
                named.Add($"{channel.Name} ({count} of {sampleCount})");
            }
        }

        return named.Count == 0 ? null : List(named);
    }
}
