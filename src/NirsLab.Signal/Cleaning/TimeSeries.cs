using MathNet.Numerics.Statistics;

namespace NirsLab.Signal.Cleaning;

/// <summary>Holds small tools for one channel that may have missing values.</summary>
internal static class TimeSeries
{
    public static bool Varies(double[] values) => Variance(values) > 0;

    public static double Mean(IEnumerable<double> values) => values.Where(double.IsFinite).Mean();

    /// <summary>Returns the variance of the known values, or NaN if there are fewer than two.</summary>
    public static double Variance(IEnumerable<double> values) => values.Where(double.IsFinite).Variance();

    /// <summary>
    /// Returns a copy with straight lines across missing values. Missing values at either end take the nearest known
    /// value.
    /// </summary>
    public static double[] Bridged(double[] values)
    {
        var bridged = (double[])values.Clone();
        var lastKnown = -1;
        for (var sample = 0; sample <= values.Length; sample++)
        {
            if (sample < values.Length && !double.IsFinite(values[sample]))
            {
                continue;
            }

            // At either end of the signal only one neighbour is known, and it stands for both.
            var from = values[lastKnown < 0 ? sample : lastKnown];
            var to = values[sample == values.Length ? lastKnown : sample];
            for (var missing = lastKnown + 1; missing < sample; missing++)
            {
                bridged[missing] = from + ((to - from) * (missing - lastKnown) / (sample - lastKnown));
            }

            lastKnown = sample;
        }

        return bridged;
    }

    /// <summary>
    /// Groups the columns that measure the same thing at different places: one wavelength, one kind of hemoglobin, or
    /// all electrodes.
    /// </summary>
    public static IEnumerable<int[]> Alike(StreamInfo stream) =>
        Enumerable
            .Range(0, stream.Channels.Count)
            .GroupBy(column => QuantityOf(stream.Channels[column]))
            .Select(columns => columns.ToArray());

    private static double QuantityOf(Channel channel) =>
        channel.Key switch
        {
            WavelengthKey key => key.WavelengthNm,
            HemoglobinKey key => (double)key.Chromophore,
            _ => 0,
        };
}
