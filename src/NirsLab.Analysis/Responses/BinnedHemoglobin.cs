namespace NirsLab.Analysis.Responses;

/// <summary>A hemoglobin stream averaged down to about 2 Hz. A gap in time has no rows.</summary>
/// <param name="FollowsOn">Whether a row comes straight after the one before it.</param>
/// <param name="Columns">Each channel's values, with NaN where half of the bin or more is missing.</param>
internal sealed record BinnedHemoglobin(
    double IntervalSeconds,
    double[] TimesSeconds,
    bool[] FollowsOn,
    double[][] Columns
)
{
    public const double RateHz = 2;

    private const double MinGapPeriods = 1.5;

    public static BinnedHemoglobin Of(RecordedStream hemoglobin, string analysis, CancellationToken cancellation)
    {
        if (hemoglobin.Info.Kind != StreamKind.Hemoglobin)
        {
            throw new InputException($"{analysis}: it takes hemoglobin, so the pipeline must end in concentrations.");
        }

        // A bin holds a whole number of samples, or the bins' centres would jitter.
        var times = hemoglobin.TimesSeconds;
        var periodSeconds = 1 / hemoglobin.Info.RateHz;
        var samplesPerBin = (int)Math.Max(1, Math.Round(hemoglobin.Info.RateHz / RateHz));
        var starts = new List<int>();
        var followsOn = new List<bool>();
        for (var sample = 0; sample < times.Length; sample++)
        {
            var isAfterGap = sample == 0 || IsGap(times[sample] - times[sample - 1], periodSeconds);
            if (isAfterGap || sample - starts[^1] == samplesPerBin)
            {
                starts.Add(sample);
                followsOn.Add(!isAfterGap);
            }
        }

        starts.Add(times.Length);
        double[] centres = [.. followsOn.Select((_, row) => (times[starts[row]] + times[starts[row + 1] - 1]) / 2)];
        return new BinnedHemoglobin(
            samplesPerBin * periodSeconds,
            centres,
            [.. followsOn],
            Means(hemoglobin, starts, samplesPerBin, cancellation)
        );
    }

    /// <summary>
    /// Returns whether a step between samples is a gap. A shorter step, such as a timestamp's jitter, does not matter
    /// to so slow a response.
    /// </summary>
    public static bool IsGap(double stepSeconds, double periodSeconds) =>
        stepSeconds > Math.Max(1 / RateHz, MinGapPeriods * periodSeconds);

    private static double[][] Means(
        RecordedStream hemoglobin,
        List<int> starts,
        int samplesPerBin,
        CancellationToken cancellation
    )
    {
        var means = new FiniteMean[hemoglobin.Info.Channels.Count];
        var columns = Array.ConvertAll(means, _ => new double[starts.Count - 1]);
        var row = 0;
        var read = 0;
        foreach (var block in hemoglobin.BlocksWithoutCopying())
        {
            cancellation.ThrowIfCancellationRequested();
            for (var sample = 0; sample < block.SampleCount; sample++)
            {
                var values = block.Row(sample);
                for (var channel = 0; channel < means.Length; channel++)
                {
                    means[channel].Add(values[channel]);
                }

                read++;
                if (read == starts[row + 1])
                {
                    for (var channel = 0; channel < means.Length; channel++)
                    {
                        var isMostlyKnown = 2 * means[channel].Count > samplesPerBin;
                        columns[channel][row] = isMostlyKnown ? means[channel].Value : double.NaN;
                    }

                    Array.Clear(means);
                    row++;
                }
            }
        }

        return columns;
    }
}
