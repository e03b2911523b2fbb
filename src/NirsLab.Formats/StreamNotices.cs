using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NirsLab.Formats;

/// <summary>What a user should know about a stream's samples, whichever format they came from.</summary>
internal static class StreamNotices
{
    private const int MostListed = 24;

    public static IEnumerable<string> For(RecordedStream stream)
    {
        var info = stream.Info;
        var times = stream.TimesSeconds;
        if (SampleTimes.GapStarts(times) is { Count: > 0 } gaps)
        {
            var spans = gaps.Select(start => $"{times[start]:0.###} s to {times[start + 1]:0.###} s");
            yield return $"The stream \"{info.Name}\" has {(gaps.Count == 1 ? "a gap" : $"{gaps.Count} gaps")} with no samples, left unfilled: {List(spans)}.";
        }

        if (SampleTimes.Repeats(times) is > 0 and var repeats)
        {
            yield return $"In the stream \"{info.Name}\", {repeats} of the samples have the same time as the one before.";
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

        if (Named(info.Channels, missingCounts, times.Length) is { } missing)
        {
            yield return $"Missing values (NaN or infinite) in {missing}.";
        }

        if (Named(info.Channels, darkCounts, times.Length) is { } dark)
        {
            yield return $"Zero or negative intensity, which has no optical density, in {dark}.";
        }
    }

    /// <summary>Names the channels that have such values, each with its count; null if none has.</summary>
    public static string? ChannelsWhere(RecordedStream stream, Func<double, bool> isOdd)
    {
        var counts = new int[stream.Info.Channels.Count];
        foreach (var block in stream.Blocks())
        {
            Count(block, isOdd, counts);
        }

        return Named(stream.Info.Channels, counts, stream.TimesSeconds.Length);
    }

    public static string List(IEnumerable<string> items)
    {
        var all = items.ToList();
        return string.Join(", ", all.Take(MostListed))
            + (all.Count > MostListed ? $" and {all.Count - MostListed} more" : "");
    }

    // Most blocks have nothing to count, and this finds that out many times faster.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool AllFiniteAbove(double floor, ReadOnlySpan<double> values)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        var fine = Vector<long>.AllBitsSet;
        var floors = new Vector<double>(floor);
        var ceilings = new Vector<double>(double.PositiveInfinity);
        foreach (var vector in vectors)
        {
            fine &= Vector.GreaterThan(vector, floors) & Vector.LessThan(vector, ceilings);
        }

        var all = fine == Vector<long>.AllBitsSet;
        foreach (var value in values[(vectors.Length * Vector<double>.Count)..])
        {
            all &= value > floor && value < double.PositiveInfinity;
        }

        return all;
    }

    private static void Count(SampleBlock samples, Func<double, bool> isOdd, int[] counts)
    {
        for (var index = 0; index < samples.Values.Length; index++)
        {
            if (isOdd(samples.Values[index]))
            {
                counts[index % counts.Length]++;
            }
        }
    }

    private static string? Named(IReadOnlyList<Channel> channels, int[] counts, int sampleCount)
    {
        var named = channels
            .Zip(counts)
            .Where(odd => odd.Second > 0)
            .Select(odd => $"{odd.First.Name} ({odd.Second} of {sampleCount})")
            .ToList();
        return named.Count == 0 ? null : List(named);
    }
}
