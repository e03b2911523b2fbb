using System.Text.Json;
using NirsLab.Formats.Matlab;

namespace NirsLab.Formats.Nirx;

/// <summary>The probe file: <c>probeInfo.mat</c>, the same fields as JSON from Aurora 2025 on, or else <c>digpts.txt</c>.</summary>
internal sealed class NirxProbe(MatValue? probes, string unit)
{
    /// <summary>The channels that the montage was planned with.</summary>
    public IReadOnlyList<OptodePair> Pairs { get; } =
        probes?["index_c"]?.Numbers is { Columns: 2 } table && table.Values.All(OptodeRows.IsNumber)
            ?
            [
                .. Enumerable
                    .Range(0, table.Rows)
                    .Select(row => new OptodePair((int)table[row, 0], (int)table[row, 1]))
                    .Distinct(),
            ]
            : [];

    public static NirxProbe Read(NirxFiles files, List<string> notices)
    {
        (string? Path, Func<string, MatValue?> Read, string Unit)[] candidates =
        [
            (files.Find("_probeInfo.mat"), path => MatFile.Read(path, "probeInfo")["probeInfo"], "cm"),
            (
                files.Find("_probeInfo.json"),
                path => FromJson(JsonElement.Parse(string.Join('\n', NirxFiles.Lines(path))))["probeInfo"],
                "mm"
            ),
            (files.Named(NirxFiles.PointsName), FromPoints, "mm"),
        ];
        foreach (var (path, read, usualUnit) in candidates.Where(candidate => candidate.Path is not null))
        {
            try
            {
                var info = read(path!);
                if (info?["probes"]?["coords_s3"]?.Numbers is null || info["probes"]?["coords_d3"]?.Numbers is null)
                {
                    throw new InputException("It has no positions.");
                }

                return new NirxProbe(info["probes"], info["length_unit"]?.Text ?? usualUnit);
            }
            catch (Exception exception) when (exception is InputException or JsonException or InvalidOperationException)
            {
                notices.Add($"The probe file ({Path.GetExtension(path)}) is broken and was skipped.");
            }
        }

        return new NirxProbe(null, "mm");
    }

    public Montage ToMontage(IReadOnlyList<OptodePair> pairs, ReadOptions options, List<string> notices)
    {
        var rows = DetectorRows(pairs, notices);
        T?[] Renumbered<T>(T?[] items) =>
            [
                .. items.Select(
                    (item, row) => rows.TryGetValue(row, out var planned) ? items.ElementAtOrDefault(planned) : item
                ),
            ];
        ProbeLayout? Layout(int dimensions) =>
            ProbeLayout.Of(
                probes?[$"coords_s{dimensions}"]?.Numbers,
                probes?[$"coords_d{dimensions}"]?.Numbers,
                pairs,
                notices
            )
                is { } layout
                ? layout with
                {
                    Detectors = Renumbered(layout.Detectors),
                }
                : null;

        // The 2-D positions are a projection with no unit, so they never stand alone.
        var spatial = Layout(3);
        var description = new ProbeDescription(spatial, spatial is null ? null : Layout(2), unit)
        {
            SourceLabels = probes?["labels_s"]?.Texts ?? [],
            DetectorLabels = [.. Renumbered(probes?["labels_d"]?.Texts ?? []).Select(label => label ?? "")],
        };
        return description.ToMontage(pairs, options, notices);
    }

    /// <summary>Aurora may number short detectors otherwise than the probe file does. Each serves one source, which identifies it.</summary>
    private Dictionary<int, int> DetectorRows(IReadOnlyList<OptodePair> pairs, List<string> notices)
    {
        OptodePair[] unplanned = Pairs.Count == 0 ? [] : [.. pairs.Except(Pairs)];
        if (unplanned.Length == 0)
        {
            return [];
        }

        var unused = Pairs.Except(pairs).ToLookup(pair => pair.Source);
        var uses = pairs.CountBy(pair => pair.Detector).ToDictionary();
        var names = StreamNotices.List(unplanned.Select(pair => pair.ToString()));
        if (
            unplanned.DistinctBy(pair => pair.Source).Count() == unplanned.Length
            && unplanned.All(pair => uses[pair.Detector] == 1 && unused[pair.Source].Count() == 1)
            && unplanned
                .Select(pair => pair.Detector)
                .ToHashSet()
                .SetEquals(unplanned.Select(pair => unused[pair.Source].Single().Detector))
        )
        {
            notices.Add(
                $"The probe file numbers the detectors of {names} otherwise than the header. Each was placed where the probe file has that source's remaining detector."
            );
            return unplanned.ToDictionary(pair => pair.Detector - 1, pair => unused[pair.Source].Single().Detector - 1);
        }

        notices.Add(
            $"The probe file does not list {names}. Check that it is this recording's before trusting distances."
        );
        return [];
    }

    private static MatValue FromJson(JsonElement element)
    {
        static double[] Row(JsonElement row) =>
            [
                .. row.EnumerateArray()
                    .Select(cell =>
                        cell.ValueKind == JsonValueKind.Number && cell.TryGetDouble(out var value) ? value : double.NaN
                    ),
            ];

        JsonElement[] items = element.ValueKind == JsonValueKind.Array ? [.. element.EnumerateArray()] : [];
        return element.ValueKind switch
        {
            JsonValueKind.Object => new MatStruct(
                element
                    .EnumerateObject()
                    .DistinctBy(field => field.Name)
                    .ToDictionary(field => field.Name, field => FromJson(field.Value))
            ),
            JsonValueKind.String => new MatText(element.GetString()!),
            _ when items is [{ ValueKind: JsonValueKind.Number }, ..] => MatMatrix.Row(Row(element)),
            _ when items is [{ ValueKind: JsonValueKind.Array } first, ..]
                    && first.GetArrayLength() is > 0 and var width
                    && items.All(item => item.ValueKind == JsonValueKind.Array && item.GetArrayLength() == width) =>
                MatMatrix.FromRows(items.Select(Row), width),
            _ => new MatCell([.. items.Select(FromJson)]),
        };
    }

    /// <summary>Lines such as <c>s1: 51.9 43.5 52.4</c>.</summary>
    private static MatStruct FromPoints(string path)
    {
        var lines = NirxFiles
            .Lines(path)
            .Select(line => NirxHeader.Fields(line.Replace(':', ' ')))
            .Where(fields => fields.Length == 4)
            .ToLookup(fields => fields[0].ToLowerInvariant());
        MatMatrix Points(char kind) =>
            MatMatrix.FromRows(
                Enumerable
                    .Range(1, OptodeRows.GreatestNumber)
                    .Select(number => lines[$"{kind}{number}"].FirstOrDefault())
                    .TakeWhile(fields => fields is not null)
                    .Select(fields => Array.ConvertAll(fields![1..], field => NirxHeader.Number(field) ?? double.NaN)),
                columns: 3
            );

        var probes = new MatStruct(
            new Dictionary<string, MatValue> { ["coords_s3"] = Points('s'), ["coords_d3"] = Points('d') }
        );
        return new MatStruct(new Dictionary<string, MatValue> { ["probes"] = probes });
    }
}
