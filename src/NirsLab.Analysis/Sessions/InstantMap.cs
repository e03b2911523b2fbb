namespace NirsLab.Analysis.Sessions;

/// <summary>Maps a session's hemoglobin at one instant, for playback.</summary>
public static class InstantMap
{
    // A sample that comes later than this lies beyond a gap, and says nothing of the instant.
    private const double MaxLagSeconds = 2;

    /// <summary>
    /// Returns each long pair's HbO less the mean of them all, by the pair's name. Taking off the mean removes what the
    /// scalp adds to every pair alike.
    /// </summary>
    public static Dictionary<string, double> HboLessMean(PreparedSession session, double seconds)
    {
        var (info, samples) = session.RequireHemoglobin();
        var sample = Math.Min(samples.CountBefore(seconds), samples.SampleCount - 1);
        if (samples.TimesSeconds[sample] - seconds >= MaxLagSeconds)
        {
            return [];
        }

        var levels = new Dictionary<string, double>();
        foreach (var (column, channel) in info.Channels.Index())
        {
            if (
                channel.Key is HemoglobinKey { Chromophore: Chromophore.Hbo } key
                && !session.Recording.Montage.IsShort(key.Pair)
            )
            {
                levels[$"{key.Pair}"] = samples[sample, column];
            }
        }

        var mean = levels.Values.Where(double.IsFinite).DefaultIfEmpty().Average();
        return levels.ToDictionary(level => level.Key, level => level.Value - mean);
    }
}
