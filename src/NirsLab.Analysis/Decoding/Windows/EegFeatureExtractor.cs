using System.Numerics.Tensors;
using NirsLab.Signal;
using NirsLab.Signal.Filters;

namespace NirsLab.Analysis.Decoding.Windows;

/// <summary>
/// Sums up a window of EEG as the electrodes' covariance in each band, one matrix after another. An electrode with a
/// missing value has NaN in its row and column.
/// </summary>
internal sealed class EegFeatureExtractor(EegFeatures settings, StreamInfo eeg, IReadOnlyList<string> electrodes)
    : FeatureExtractor(settings.Window, settings.RestWindow, eeg.RateHz, settings.Bands.Count * electrodes.Count)
{
    private const int FilterOrder = 4;

    private readonly StageRun[] _filters =
    [
        .. settings.Bands.Select(band => new BandPass(band.LowHz, band.HighHz, FilterOrder).Start(eeg, Montage.Empty)),
    ];
    private readonly int[] _inputColumns = [.. electrodes.Select(label => ColumnOf(eeg, label))];

    protected override void Fill(SampleBlock block, double[][] columns, int start)
    {
        for (var band = 0; band < _filters.Length; band++)
        {
            var filtered = _filters[band].Process(block);
            for (var electrode = 0; electrode < _inputColumns.Length; electrode++)
            {
                var column = columns[(band * _inputColumns.Length) + electrode];
                for (var sample = 0; sample < block.SampleCount; sample++)
                {
                    column[start + sample] =
                        _inputColumns[electrode] < 0 ? double.NaN : filtered[sample, _inputColumns[electrode]];
                }
            }
        }
    }

    protected override double[] Summarise(double[] times, double[][] columns, int start)
    {
        var size = _inputColumns.Length;
        var covariances = new double[_filters.Length * size * size];
        for (var row = 0; row < columns.Length; row++)
        {
            var firstOfBand = row - (row % size);
            for (var other = firstOfBand; other <= row; other++)
            {
                var rowValues = columns[row].AsSpan(start, times.Length);
                var otherValues = columns[other].AsSpan(start, times.Length);
                var covariance = TensorPrimitives.Dot<double>(rowValues, otherValues) / times.Length;
                covariances[(row * size) + other - firstOfBand] = covariance;
                covariances[(other * size) + row - firstOfBand] = covariance;
            }
        }

        return covariances;
    }

    /// <summary>Returns the column of an electrode, or -1 if the stream lacks it.</summary>
    private static int ColumnOf(StreamInfo stream, string label) =>
        stream.Channels.ToList().FindIndex(channel => channel.Name.Equals(label, StringComparison.OrdinalIgnoreCase));
}
