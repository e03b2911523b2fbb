using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace NirsLab.Signal.Optics;

/// <summary>Which samples are averaged into I₀.</summary>
public enum IntensityReference
{
    Mean,
    First,
    Running,
}

/// <summary>Computes −ln(I / I₀). An intensity that is not a positive number gives NaN and stays out of I₀.</summary>
/// <param name="Seconds">The length of the opening, for <see cref="IntensityReference.First"/>.</param>
[Step(
    "od",
    "Optical density",
    "Turns light intensity into optical density against a reference level.",
    Role = StageRole.Conversion
)]
public sealed record OpticalDensity(
    [Setting("reference", "Reference")] IntensityReference Reference = IntensityReference.Mean,
    [Setting("seconds", "Opening, for reference first (s)", Above = 0)] double Seconds = 10
) : Stage
{
    // The other references average over later samples too, so they are not causal.
    public override bool IsCausal => Reference == IntensityReference.Running;

    public override IReadOnlyList<StreamKind> Takes => [StreamKind.Intensity];

    public override StreamKind Gives(StreamKind input) => StreamKind.OpticalDensity;

    public override string Describe() =>
        Reference switch
        {
            IntensityReference.Running => "optical density against the running mean intensity",
            IntensityReference.First => $"optical density against the mean intensity of the first {Seconds} s",
            IntensityReference.Mean => "optical density against the recording's mean intensity",
            _ => throw new UnreachableException($"The reference {Reference} has no wording."),
        };

    protected override StageRun Begin(StreamInfo input, StageContext context)
    {
        var output = input with
        {
            Kind = StreamKind.OpticalDensity,
            Channels = [.. input.Channels.Select(channel => channel with { Unit = Units.OpticalDensity })],
        };
        return Reference switch
        {
            IntensityReference.Running => new RunningReference(output),
            IntensityReference.First => new FixedReference(output, Seconds, context.Cancellation),
            IntensityReference.Mean => new FixedReference(output, double.PositiveInfinity, context.Cancellation),
            _ => throw new UnreachableException($"The reference {Reference} has no method."),
        };
    }

    private static bool IsValidIntensity(double intensity) => intensity is > 0 and < double.PositiveInfinity;

    /// <summary>Takes the mean of the intensities so far as I₀.</summary>
    private sealed class RunningReference(StreamInfo output) : StageRun
    {
        private readonly double[] _sums = new double[output.Channels.Count];
        private readonly long[] _counts = new long[output.Channels.Count];

        public override StreamInfo Output => output;

        public override SampleBlock Process(SampleBlock block)
        {
            var result = OutputFor(block);
            var densities = result.Values;
            for (var row = 0; row < densities.Length; row += _sums.Length)
            {
                for (var channel = 0; channel < _sums.Length; channel++)
                {
                    var intensity = block.Values[row + channel];
                    if (!IsValidIntensity(intensity))
                    {
                        densities[row + channel] = double.NaN;
                        continue;
                    }

                    _sums[channel] += intensity;
                    _counts[channel]++;
                    var reference = _sums[channel] / _counts[channel];
                    densities[row + channel] = Math.Log(reference / intensity);
                }
            }

            return result;
        }
    }

    /// <summary>Takes the mean intensity of the recording's opening as I₀.</summary>
    private sealed class FixedReference(StreamInfo output, double openingSeconds, CancellationToken cancellation)
        : StageRun
    {
        public override StreamInfo Output => output;

        public override SampleBlock Process(SampleBlock block)
        {
            var references = OpeningMeans(block);
            cancellation.ThrowIfCancellationRequested();
            var result = OutputFor(block);
            RowRanges.InParallel(block, (first, end) => Convert(block.Values, references, result.Values, first, end));
            return result;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static void Convert(
            double[] intensities,
            double[] references,
            double[] densities,
            int firstSample,
            int endSample
        )
        {
            for (var sample = firstSample; sample < endSample; sample++)
            {
                var row = sample * references.Length;
                for (var channel = 0; channel < references.Length; channel++)
                {
                    var intensity = intensities[row + channel];
                    densities[row + channel] = IsValidIntensity(intensity)
                        ? Math.Log(references[channel] / intensity)
                        : double.NaN;
                }
            }
        }

        // A channel that is dark for the whole opening uses the next stretch that has light, so that it is not lost.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private double[] OpeningMeans(SampleBlock block)
        {
            var sums = new double[block.ChannelCount];
            var counts = new int[block.ChannelCount];
            var isDone = new bool[block.ChannelCount];
            for (int sample = 0, startSample = 0; sample < block.SampleCount; sample++)
            {
                if (block.TimesSeconds[sample] - block.TimesSeconds[startSample] >= openingSeconds)
                {
                    isDone = Array.ConvertAll(counts, count => count > 0);
                    startSample = sample;
                }

                var row = block.Row(sample);
                for (var channel = 0; channel < row.Length; channel++)
                {
                    if (!isDone[channel] && IsValidIntensity(row[channel]))
                    {
                        sums[channel] += row[channel];
                        counts[channel]++;
                    }
                }
            }

            return [.. sums.Select((sum, channel) => sum / counts[channel])];
        }
    }
}
