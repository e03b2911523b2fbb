using NirsLab.Formats.Matlab;

namespace NirsLab.Formats.Nirx;

/// <summary>
/// Holds the probe file's positions and channels. That file is <c>probeInfo.mat</c>, the same fields as JSON from
/// Aurora 2025 on, or else <c>digpts.txt</c>.
/// </summary>
internal sealed class NirxProbe(MatValue? probes, string unit)
{
    /// <summary>Gets the channels that the montage was planned with.</summary>
    public IReadOnlyList<OptodePair> Pairs { get; } = ToPairs(probes?["index_c"]?.Numbers);

    public static NirxProbe Read(NirxFiles files, List<string> notices)
    {
        (string? Path, Func<string, MatValue?> Read, string Unit)[] candidates =
        [
            (files.Find("_probeInfo.mat"), NirxProbeFiles.ReadMat, "cm"),
            (files.Find("_probeInfo.json"), NirxProbeFiles.ReadJson, "mm"),
            (files.Named(NirxFiles.PointsName), NirxProbeFiles.ReadPoints, "mm"),
        ];
        foreach (var (path, read, usualUnit) in candidates.Where(candidate => candidate.Path is not null))
        {
            try
            {
                var info = read(path!);
                var stored = info?["probes"];
                if (stored?["coords_s3"]?.Numbers is null || stored["coords_d3"]?.Numbers is null)
                {
                    throw new InputException("It has no positions.");
                }

                return new NirxProbe(stored, info?["length_unit"]?.Text ?? usualUnit);
            }
            catch (InputException)
            {
                notices.Add($"The probe file ({Path.GetExtension(path)}) is broken and was skipped.");
            }
        }

        return new NirxProbe(null, "mm");
    }

    public Montage ToMontage(IReadOnlyList<OptodePair> pairs, ReadOptions options, List<string> notices)
    {
        var rows = DetectorRows(pairs, notices);
        T?[] Renumbered<T>(T?[] items)
        {
            int ProbeFileRow(int row) => rows.GetValueOrDefault(row, row);
            return [.. Enumerable.Range(0, items.Length).Select(row => items.ElementAtOrDefault(ProbeFileRow(row)))];
        }

        ProbeLayout? Layout(int dimensions)
        {
            var sources = probes?[$"coords_s{dimensions}"]?.Numbers;
            var detectors = probes?[$"coords_d{dimensions}"]?.Numbers;
            var layout = ProbeLayout.Of(sources, detectors, pairs, notices);
            return layout is null ? null : new ProbeLayout(layout.Sources, Renumbered(layout.Detectors));
        }

        // The 2-D positions are a projection with no unit, so they are used only together with 3-D ones.
        var spatial = Layout(3);
        var description = new ProbeDescription(spatial, spatial is null ? null : Layout(2), unit)
        {
            SourceLabels = probes?["labels_s"]?.Texts ?? [],
            DetectorLabels = [.. Renumbered(probes?["labels_d"]?.Texts ?? []).Select(label => label ?? "")],
        };
        return description.ToMontage(pairs, options, notices);
    }

    /// <summary>
    /// Maps a detector's row in the header to its row in the probe file, where the two differ. Aurora may number short
    /// detectors differently from the probe file. A short detector pairs with only one source, which identifies it.
    /// </summary>
    private Dictionary<int, int> DetectorRows(IReadOnlyList<OptodePair> pairs, List<string> notices)
    {
        OptodePair[] unplanned = Pairs.Count == 0 ? [] : [.. pairs.Except(Pairs)];
        if (unplanned.Length == 0)
        {
            return [];
        }

        var unmeasuredBySource = Pairs.Except(pairs).ToLookup(pair => pair.Source);
        var pairCountOfDetector = pairs.CountBy(pair => pair.Detector).ToDictionary();
        var names = StreamNotices.List(unplanned.Select(pair => pair.ToString()));
        int PlannedDetector(OptodePair pair) => unmeasuredBySource[pair.Source].Single().Detector;

        var hasOneForEachSource = unplanned.DistinctBy(pair => pair.Source).Count() == unplanned.Length;
        var areIdentified = unplanned.All(pair =>
            pairCountOfDetector[pair.Detector] == 1 && unmeasuredBySource[pair.Source].Count() == 1
        );
        var detectors = unplanned.Select(pair => pair.Detector).ToHashSet();
        if (hasOneForEachSource && areIdentified && detectors.SetEquals(unplanned.Select(PlannedDetector)))
        {
            notices.Add(
                $"The probe file numbers the detectors of {names} otherwise than the header. "
                    + "Each was placed where the probe file has that source's remaining detector."
            );
            return unplanned.ToDictionary(pair => pair.Detector - 1, pair => PlannedDetector(pair) - 1);
        }

        notices.Add(
            $"The probe file does not list {names}. Check that it is this recording's before trusting distances."
        );
        return [];
    }

    private static OptodePair[] ToPairs(Table<double>? table)
    {
        if (table is not { Columns: 2 } || !table.Values.All(OptodeRows.IsNumber))
        {
            return [];
        }

        var pairs = Enumerable
            .Range(0, table.Rows)
            .Select(row => new OptodePair((int)table[row, 0], (int)table[row, 1]));
        return [.. pairs.Distinct()];
    }
}
