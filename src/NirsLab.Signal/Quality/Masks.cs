namespace NirsLab.Signal.Quality;

/// <summary>Masks a finished recording as a live session does.</summary>
public static class Masks
{
    /// <summary>Returns the changes that a live session would have made by itself.</summary>
    public static List<MaskChange> Judge(RecordedStream stream)
    {
        var rules = Site.In(stream.Info).ToDictionary(site => site.Name, _ => new MaskRule());
        var changes = new List<MaskChange>();
        foreach (var report in QualityMonitor.SkimEvery(stream, QualityMonitor.StepSeconds))
        {
            foreach (var quality in report.Sites)
            {
                var rule = rules[quality.Site];
                var hasChanged = rule.Take(quality.Grade);
                if (hasChanged)
                {
                    // The change applies from just after the report's last sample.
                    changes.Add(new MaskChange(Math.BitIncrement(report.Seconds), quality.Site, rule.IsBad));
                }
            }
        }

        return changes;
    }

    /// <summary>Returns the stream with NaN wherever a site is masked.</summary>
    /// <param name="changes">The changes, in order of time. Changes to another stream's sites are ignored.</param>
    public static RecordedStream Apply(RecordedStream stream, IReadOnlyList<MaskChange> changes) =>
        new(stream.Info, stream.TimesSeconds, () => Blanked(stream, changes));

    private static IEnumerable<SampleBlock> Blanked(RecordedStream stream, IReadOnlyList<MaskChange> changes)
    {
        var sites = Site.In(stream.Info).ToDictionary(site => site.Name);
        var masked = new HashSet<int>();
        var next = 0;
        foreach (var original in stream.Blocks())
        {
            var block = original.Slice(0, original.SampleCount);
            for (var sample = 0; sample < block.SampleCount; sample++)
            {
                while (next < changes.Count && changes[next].Seconds <= block.TimesSeconds[sample])
                {
                    var change = changes[next];
                    next++;
                    var columns = sites.GetValueOrDefault(change.Site)?.Columns ?? [];
                    if (change.IsMasked)
                    {
                        masked.UnionWith(columns);
                    }
                    else
                    {
                        masked.ExceptWith(columns);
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
