using System.Numerics.Tensors;
using NirsLab.Signal;
using NirsLab.Signal.Filters;

namespace NirsLab.Analysis.Decoding.Windows;

/// <summary>The electrodes' covariance in each band, one matrix after another. An electrode with a missing value has NaN in its row and column.</summary>
internal sealed class RhythmLens(EegFeatures settings, StreamInfo eeg, IReadOnlyList<string> electrodes)
    : Lens(settings.Window, settings.RestWindow, eeg.RateHz, settings.Bands.Count * electrodes.Count)
{
    private const int FilterOrder = 4;

    private readonly StageRun[] _filters =
    [
        .. settings.Bands.Select(band => new BandPass(band.LowHz, band.HighHz, FilterOrder).Start(eeg, Montage.Empty)),
    ];
    private readonly int[] _sources =
    [
        .. electrodes.Select(label =>
            eeg.Channels.ToList().FindIndex(channel => channel.Name.Equals(label, StringComparison.OrdinalIgnoreCase))
        ),
    ];

    protected override void Fill(SampleBlock block, double[][] columns, int start)
    {
        for (var band = 0; band < _filters.Length; band++)
        {
            var filtered = _filters[band].Process(block);
            for (var electrode = 0; electrode < _sources.Length; electrode++)
            {
                var column = columns[(band * _sources.Length) + electrode];
                for (var sample = 0; sample < block.SampleCount; sample++)
                {
                    column[start + sample] =
                        _sources[electrode] < 0 ? double.NaN : filtered[sample, _sources[electrode]];
                }
            }
        }
    }

    protected override double[] Summarise(double[] times, double[][] columns, int start)
    {
        var size = _sources.Length;
        var covariances = new double[_filters.Length * size * size];
        for (var row = 0; row < columns.Length; row++)
        {
            var first = row - (row % size);
            for (var other = first; other <= row; other++)
            {
                covariances[(row * size) + other - first] = covariances[(other * size) + row - first] =
                    TensorPrimitives.Dot<double>(
                        columns[row].AsSpan(start, times.Length),
                        columns[other].AsSpan(start, times.Length)
                    ) / times.Length;
            }
        }

        return covariances;
    }
}
