namespace NirsLab.Signal;

/// <summary>Which samples are averaged into I₀.</summary>
public enum IntensityReference
{
    Mean,
    First,
    Running,
}

/// <summary>−ln(I / I₀). An intensity that is not a positive number gives NaN and stays out of I₀.</summary>
/// <param name="Seconds">The length of the opening, for <see cref="IntensityReference.First"/>.</param>
[Step("od", "Optical density", "Turns light intensity into optical density against a reference level.")]
public sealed record OpticalDensity(
    [Setting("reference", "Reference")] IntensityReference Reference = IntensityReference.Mean,
    [Setting("seconds", "Opening, for reference first (s)", Above = 0)] double Seconds = 10) : Stage
{
    // The opening's own samples are divided by a mean that is known only when the opening ends.
    public override bool IsCausal => Reference == IntensityReference.Running;

    public override IReadOnlyList<StreamKind> Takes => [StreamKind.Intensity];

    public override StreamKind Gives(StreamKind input) => StreamKind.OpticalDensity;

    public override string Describe() => Reference switch
    {
        IntensityReference.Running => "optical density against the running mean intensity",
        IntensityReference.First => $"optical density against the mean intensity of the first {Seconds} s",
        _ => "optical density against the recording's mean intensity",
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
            IntensityReference.First => new FixedReference(output, Seconds),
            _ => new FixedReference(output, double.PositiveInfinity),
        };
    }

    private static bool IsLight(double intensity) => intensity is > 0 and < double.PositiveInfinity;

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
                    densities[row + channel] = IsLight(intensity)
                        ? Math.Log((_sums[channel] += intensity) / ++_counts[channel] / intensity)
                        : double.NaN;
                }
            }

            return result;
        }
    }

    private sealed class FixedReference(StreamInfo output, double openingSeconds) : StageRun
    {
        public override StreamInfo Output => output;

        public override SampleBlock Process(SampleBlock block)
        {
            var references = new double[block.ChannelCount];
            for (var channel = 0; channel < references.Length; channel++)
            {
                references[channel] = OpeningMean(block, channel);
            }

            var result = OutputFor(block);
            var densities = result.Values;
            for (var row = 0; row < densities.Length; row += references.Length)
            {
                for (var channel = 0; channel < references.Length; channel++)
                {
                    var intensity = block.Values[row + channel];
                    densities[row + channel] = IsLight(intensity) ? Math.Log(references[channel] / intensity) : double.NaN;
                }
            }

            return result;
        }

        // A channel that is dark for the whole opening takes the next stretch that has light, instead of being lost for good.
        private double OpeningMean(SampleBlock block, int channel)
        {
            var (sum, count, startSample) = (0.0, 0, 0);
            for (var sample = 0; sample < block.SampleCount; sample++)
            {
                if (block.TimesSeconds[sample] - block.TimesSeconds[startSample] >= openingSeconds)
                {
                    if (count > 0)
                    {
                        break;
                    }

                    startSample = sample;
                }

                if (IsLight(block[sample, channel]))
                {
                    sum += block[sample, channel];
                    count++;
                }
            }

            return sum / count;
        }
    }
}
