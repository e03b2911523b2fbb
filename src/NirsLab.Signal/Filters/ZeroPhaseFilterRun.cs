using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using NirsLab.Signal.Cleaning;

namespace NirsLab.Signal.Filters;

/// <summary>
/// Filters a whole recording forwards and then backwards. With odd padding it equals SciPy's <c>sosfiltfilt</c>.
/// </summary>
internal sealed class ZeroPhaseFilterRun(
    StreamInfo stream,
    Biquad[] sections,
    FilterPadding ends,
    CancellationToken cancellation
) : StageRun
{
    // For fewer values than this, starting another thread costs more than it saves.
    private const int MinValuesPerThread = 100_000;

    // Even padding lasts until the filter's start-up transient has faded to this share, within a limit that bounds
    // memory.
    private const double FadedShare = 1e-6;
    private const int MaxPadding = 1_000_000;

    public override StreamInfo Output => stream;

    public override SampleBlock Process(SampleBlock block)
    {
        if (block.Values.Length == 0)
        {
            return block;
        }

        var padding = PaddingFor(block.SampleCount);
        var filtered = LargeArray.ToFill(block.Values.Length);
        var groups = BiquadCascade.CountFor(block.ChannelCount);
        var threads = Math.Clamp(
            block.Values.Length / MinValuesPerThread,
            1,
            Math.Min(groups, Environment.ProcessorCount)
        );
        var options = new ParallelOptions { CancellationToken = cancellation };
        Parallel.For(0, threads, options, thread =>
        {
            var filter = new BiquadCascade(sections);
            var padded = new Vector<double>[block.SampleCount + (2 * padding)];
            var signal = padded.AsSpan(padding, block.SampleCount);
            var firstGroup = groups * thread / threads;
            var endGroup = groups * (thread + 1) / threads;
            for (var group = firstGroup; group < endGroup; group++)
            {
                cancellation.ThrowIfCancellationRequested();
                var firstChannel = group * Vector<double>.Count;
                var completeLanes = Gather(block, firstChannel, signal);
                BridgeMissing(block, firstChannel, signal, completeLanes);
                Pad(padded, padding);
                filter.FilterBothWays(padded);
                Scatter(block, firstChannel, signal, filtered);
            }
        });
        return new SampleBlock(block.TimesSeconds, filtered, block.ChannelCount);
    }

    /// <summary>
    /// Copies neighbouring channels into the lanes of the signal, and returns which lanes have no missing value.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector<double> Gather(SampleBlock block, int firstChannel, Span<Vector<double>> signal)
    {
        var whole = Vector<double>.AllBitsSet;
        var width = Math.Min(Vector<double>.Count, block.ChannelCount - firstChannel);
        for (int sample = 0, at = firstChannel; sample < signal.Length; sample++, at += block.ChannelCount)
        {
            if (width == Vector<double>.Count)
            {
                signal[sample] = new Vector<double>(block.Values, at);
            }
            else
            {
                signal[sample] = default;
                block.Values.AsSpan(at, width).CopyTo(MemoryMarshal.Cast<Vector<double>, double>(signal[sample..]));
            }

            whole &= Vector.IsFinite(signal[sample]);
        }

        return whole;
    }

    private static void BridgeMissing(
        SampleBlock block,
        int firstChannel,
        Span<Vector<double>> signal,
        Vector<double> whole
    )
    {
        var values = MemoryMarshal.Cast<Vector<double>, double>(signal);
        for (var lane = 0; lane < Vector<double>.Count; lane++)
        {
            if (whole[lane] != 0)
            {
                continue;
            }

            var column = block.Column(firstChannel + lane);
            if (Array.Exists(column, double.IsFinite))
            {
                var bridged = TimeSeries.Bridged(column);
                for (var sample = 0; sample < bridged.Length; sample++)
                {
                    values[(sample * Vector<double>.Count) + lane] = bridged[sample];
                }
            }
        }
    }

    private int PaddingFor(int sampleCount)
    {
        // This is SciPy's default length of padding.
        var usual = 3 * (sections.Sum(section => section.Order) + 1);
        if (ends == FilterPadding.Odd || sampleCount == 1)
        {
            // A recording shorter than the usual padding is padded with as much as it has.
            return Math.Min(usual, sampleCount - 1);
        }

        var radius = sections.Max(section => section.PoleRadius);
        if (!(radius < 1))
        {
            return MaxPadding;
        }

        var samplesToFade = Math.Ceiling(Math.Log(FadedShare) / Math.Log(radius));
        return (int)Math.Clamp(samplesToFade, usual, MaxPadding);
    }

    // Both ends grow together, so padding longer than the recording goes on to mirror the other end's padding.
    private void Pad(Vector<double>[] padded, int padding)
    {
        var first = padding;
        var last = padded.Length - padding - 1;
        for (var step = 1; step <= padding; step++)
        {
            var before = padded[first + step];
            var after = padded[last - step];
            if (ends == FilterPadding.Odd)
            {
                before = (2 * padded[first]) - before;
                after = (2 * padded[last]) - after;
            }

            padded[first - step] = before;
            padded[last + step] = after;
        }
    }

    /// <summary>
    /// Copies the signal's lanes back to their channels. What was missing in the block stays missing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scatter(SampleBlock block, int firstChannel, Span<Vector<double>> signal, double[] filtered)
    {
        var width = Math.Min(Vector<double>.Count, block.ChannelCount - firstChannel);
        for (int sample = 0, at = firstChannel; sample < signal.Length; sample++, at += block.ChannelCount)
        {
            if (width == Vector<double>.Count)
            {
                var wasKnown = Vector.IsFinite(new Vector<double>(block.Values, at));
                Vector.ConditionalSelect(wasKnown, signal[sample], Vector.Create(double.NaN)).CopyTo(filtered, at);
                continue;
            }

            for (var lane = 0; lane < width; lane++)
            {
                filtered[at + lane] = double.IsFinite(block.Values[at + lane]) ? signal[sample][lane] : double.NaN;
            }
        }
    }
}
