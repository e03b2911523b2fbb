using MathNet.Numerics.Statistics;

namespace NirsLab.Signal.Cleaning;

/// <summary>Small tools for one channel that may have missing values.</summary>
internal static class Series
{
    public static bool Varies(double[] values) => Variance(values) > 0;

    public static double Mean(IEnumerable<double> values) => values.Where(double.IsFinite).Mean();

    /// <summary>NaN with fewer than two known values.</summary>
    public static double Variance(IEnumerable<double> values) => values.Where(double.IsFinite).Variance();

    /// <summary>A copy with straight lines across missing values, and the nearest value before the first and after the last.</summary>
    public static double[] Bridged(double[] values)
    {
        var bridged = (double[])values.Clone();
        var known = -1;
        for (var sample = 0; sample <= values.Length; sample++)
        {
            if (sample < values.Length && !double.IsFinite(values[sample]))
            {
                continue;
            }

            var from = values[known < 0 ? sample : known];
            var to = values[sample == values.Length ? known : sample];
            for (var missing = known + 1; missing < sample; missing++)
            {
                bridged[missing] = from + ((to - from) * (missing - known) / (sample - known));
            }

            known = sample;
        }

        return bridged;
    }

    /// <summary>The columns that measure the same thing at different places: one wavelength, one kind of hemoglobin, or all electrodes.</summary>
    public static IEnumerable<int[]> Alike(StreamInfo stream) =>
        stream
            .Channels.Index()
            .GroupBy(
                channel =>
                    channel.Item.Key switch
                    {
                        WavelengthKey key => key.WavelengthNm,
                        HemoglobinKey key => (double)key.Chromophore,
                        _ => 0,
                    },
                channel => channel.Index
            )
            .Select(alike => alike.ToArray());
}
