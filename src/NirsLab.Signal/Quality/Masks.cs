namespace NirsLab.Signal.Quality;

/// <summary>From the sample at this time on, a pair or electrode is masked, or is in use again.</summary>
internal sealed record MaskChange(double Seconds, string Site, bool IsMasked);

/// <summary>Masks a finished recording as a live session does.</summary>
internal static class Masks
{
    /// <summary>The changes that a live session would have made on its own.</summary>
    public static List<MaskChange> Judge(RecordedStream stream)
    {
        var rules = Site.In(stream.Info).ToDictionary(site => site.Name, _ => new MaskRule());
        return
        [
            .. from report in QualityMonitor.SkimEvery(stream, QualityMonitor.StepSeconds)
            from quality in report.Sites
            where rules[quality.Site].Take(quality.Grade)
            select new MaskChange(Math.BitIncrement(report.Seconds), quality.Site, rules[quality.Site].IsBad),
        ];
    }

    /// <summary>The stream with NaN wherever a site is masked.</summary>
    /// <param name="changes">In order of time. Those of another stream's sites are passed over.</param>
    public static RecordedStream Apply(RecordedStream stream, IReadOnlyList<MaskChange> changes) =>
        new(stream.Info, stream.TimesSeconds, () => Blanked(stream, changes));

    private static IEnumerable<SampleBlock> Blanked(RecordedStream stream, IReadOnlyList<MaskChange> changes)
    {
        var sites = Site.In(stream.Info).ToDictionary(site => site.Name);
        var masked = new HashSet<int>();
        var next = 0;
        foreach (var source in stream.Blocks())
        {
            var block = source.Slice(0, source.SampleCount);
            for (var sample = 0; sample < block.SampleCount; sample++)
            {
                for (; next < changes.Count && changes[next].Seconds <= block.TimesSeconds[sample]; next++)
                {
                    foreach (var column in sites.GetValueOrDefault(changes[next].Site)?.Columns ?? [])
                    {
                        _ = changes[next].IsMasked ? masked.Add(column) : masked.Remove(column);
                    }
                }

                foreach (var column in masked)
                {
                    block.Values[(sample * block.ChannelCount) + column] = double.NaN;
                }
            }

            yield return block;
        }
    }
}
