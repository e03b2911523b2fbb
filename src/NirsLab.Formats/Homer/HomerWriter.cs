using System.Globalization;
using NirsLab.Formats.Matlab;

namespace NirsLab.Formats.Homer;

/// <summary>Writes raw intensity as Homer2 and Homer3 load it, with no value rounded or rescaled.</summary>
internal static class HomerWriter
{
    public static IReadOnlyList<string> Write(Recording recording, Stream output)
    {
        var main = recording.Streams.FirstOrDefault(stream =>
            stream.Info is { Kind: StreamKind.Intensity, Channels.Count: > 0 } && stream.TimesSeconds.Length > 1
        );
        if (main is null)
        {
            throw new InputException(
                "A .nirs file needs two or more samples of raw intensity, which this recording does not have. "
                    + "Choose another format."
            );
        }

        var times = main.TimesSeconds;
        var aux = new List<RecordedStream>();
        var notices = new List<string>();
        foreach (var stream in recording.Streams.Where(stream => stream != main))
        {
            if (
                stream.Info is { Kind: StreamKind.Aux, Channels.Count: > 0 }
                && stream.TimesSeconds.SequenceEqual(times)
            )
            {
                aux.Add(stream);
            }
            else
            {
                notices.Add(
                    $"The stream \"{stream.Info.Name}\" was left out: a .nirs file holds one intensity stream, "
                        + "and aux inputs at the same times. Export .snirf to keep it."
                );
            }
        }

        // Parts of Homer expect all pairs of one wavelength, then the same pairs of the next.
        var keys = main.Info.Channels.Select(channel => (WavelengthKey)channel.Key).ToArray();
        var pairs = main.Info.Pairs();
        var pairRanks = pairs.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        int[] channelOfColumn =
        [
            .. Enumerable
                .Range(0, keys.Length)
                .OrderBy(channel => keys[channel].WavelengthNm)
                .ThenBy(channel => pairRanks[keys[channel].Pair]),
        ];
        int[] columnOfChannel = [.. Enumerable.Range(0, keys.Length).OrderBy(column => channelOfColumn[column])];
        double[] wavelengthsNm = [.. keys.Select(key => key.WavelengthNm).Distinct().Order()];
        var list = HomerMeasurementList.Write(channelOfColumn.Select(channel => keys[channel]), wavelengthsNm);

        Channel[] auxChannels = [.. aux.SelectMany(stream => stream.Info.Channels)];
        var probe = new Dictionary<string, MatValue>
        {
            ["Lambda"] = MatMatrix.Row(wavelengthsNm),
            ["MeasList"] = list,
            ["MeasListAct"] = new MatMatrix(keys.Length, 1, [.. keys.Select(_ => 1.0)]),
            ["auxChannels"] = MatCell.Of(auxChannels.Select(channel => channel.Name)),
        };
        var extras = Extras(recording);
        extras["columns"] = MatMatrix.Row([.. columnOfChannel.Select(column => column + 1.0)]);
        extras["units"] = MatCell.Of(channelOfColumn.Select(channel => main.Info.Channels[channel].Unit));
        extras["auxUnits"] = MatCell.Of(auxChannels.Select(channel => channel.Unit));
        HomerProbe.Write(recording.Montage, pairs, probe, extras, notices);

        var file = MatWriter.Start(output);
        file.Write("SD", new MatStruct(probe));
        file.Write("ml", list);
        file.Write("t", new MatMatrix(times.Length, 1, times));
        file.Write(HomerFormat.ExtrasVariable, new MatStruct(extras));
        WriteStimuli(recording.Markers, times, file, output, notices);
        file.Write("aux", times.Length, auxChannels.Length, positions =>
        {
            foreach (var stream in aux)
            {
                ColumnWriter.Write(stream, positions[..stream.Info.Channels.Count], output);
                positions = positions[stream.Info.Channels.Count..];
            }
        });

        // The signal comes last, so that a truncated copy always lacks it and cannot be mistaken for a complete file.
        file.Write("d", times.Length, keys.Length, positions =>
            ColumnWriter.Write(main, [.. columnOfChannel.Select(column => positions[column])], output)
        );
        return notices;
    }

    private static Dictionary<string, MatValue> Extras(Recording recording) =>
        new()
        {
            ["markers"] = MatMatrix.FromRows(
                recording.Markers.Select(marker => new[] { marker.OnsetSeconds, marker.DurationSeconds, marker.Value }),
                columns: 3
            ),
            ["markerLabels"] = MatCell.Of(recording.Markers.Select(marker => marker.Label)),
            ["startedUtc"] = new MatText(
                recording.StartedUtc is { } start
                    ? DateTime.SpecifyKind(start, DateTimeKind.Utc).ToString("O", CultureInfo.InvariantCulture)
                    : ""
            ),
            ["subjectCode"] = new MatText(recording.SubjectCode ?? ""),
        };

    private static void WriteStimuli(
        IReadOnlyList<Marker> markers,
        double[] times,
        MatWriter file,
        Stream output,
        List<string> notices
    )
    {
        var conditions = HomerStimuli
            .Marks(markers.Where(marker => marker.Label.Length > 0), times)
            .GroupBy(mark => mark.Label)
            .OrderBy(marks => marks.Key, StringComparer.Ordinal)
            .ToArray();

        // Homer's own files have one empty condition when there are no events.
        file.Write("CondNames", MatCell.Of(conditions.Select(marks => marks.Key).DefaultIfEmpty("1")));
        file.Write("s", times.Length, Math.Max(1, conditions.Length), positions =>
        {
            foreach (var (marks, position) in conditions.Zip(positions))
            {
                foreach (var mark in marks)
                {
                    output.Position = position + ((long)mark.Row * sizeof(double));
                    output.Write(BitConverter.GetBytes(mark.Value));
                }
            }
        });

        bool LosesDetail(Marker marker)
        {
            var hasOtherValue = marker.Value != 1 && !HomerStimuli.IsRejected(marker.Value);
            var isBetweenSamples = Array.BinarySearch(times, marker.OnsetSeconds) < 0;
            return marker.DurationSeconds != 0 || hasOtherValue || isBetweenSamples;
        }

        if (markers.Any(LosesDetail))
        {
            notices.Add(
                "Homer sees each marker at its nearest sample, with no duration or value. "
                    + $"The exact markers are in the variable {HomerFormat.ExtrasVariable}."
            );
        }

        var unseenCount = markers.Count - conditions.Sum(marks => marks.Count());
        if (unseenCount > 0)
        {
            notices.Add(
                "Homer does not see markers that lie outside the samples, have no label, "
                    + $"or share a sample and a label: {unseenCount} of {markers.Count}."
            );
        }
    }
}
