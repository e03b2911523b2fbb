namespace NirsLab.Formats.BrainVision;

internal static class BrainVisionReader
{
    private const double HeadRadiusMm = 95;

    public static Recording Read(string headerPath)
    {
        var header = new IniText(headerPath);
        var notices = new List<string>();
        var electrodes = new ElectrodeChannels();
        if (header.Common("DataType") is { } type && !type.Equals("TIMEDOMAIN", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException(
                "It holds spectra or complex values, not a signal over time. Export the raw data instead."
            );
        }

        if (FieldText.Number(header.Common("SamplingInterval")) is not ({ } microseconds and >= 1e-3 and <= 1e12))
        {
            throw Damaged("no usable SamplingInterval");
        }

        var rateHz = SampleTimes.WithoutRoundingError(1e6 / microseconds);
        var channels = Channels(header, electrodes);
        var dataPath = BrainVisionFiles.DataOf(headerPath, header, notices)
            ?? throw new InputException(
                "Its data file (.eeg) is not in the header's folder. Bring the .vhdr, .eeg and .vmrk files together."
            );
        var data = BrainVisionData.Open(dataPath, header, channels.Length, notices);

        var markerPath = BrainVisionFiles.MarkersOf(headerPath, header, notices);
        if (markerPath is null ? header.Common("MarkerFile") is not null : !BrainVisionFiles.IsMarkerFile(markerPath))
        {
            notices.Add(
                "The marker file (.vmrk) is not in the header's folder, or is damaged, so there are no markers."
            );
            markerPath = null;
        }

        if (header.Common("Averaged")?.ToUpperInvariant() == "YES")
        {
            notices.Add("The signal is an average of segments, not a continuous recording.");
        }

        var markers = BrainVisionMarkers.Read(markerPath, data.SampleCount, rateHz, notices);
        var streams = channels
            .Index()
            .GroupBy(channel => channel.Item.Kind)
            .OrderBy(group => ScaledChannel.Rank(group.Key))
            .Select(group =>
            {
                var info = new StreamInfo(
                    group.Key == StreamKind.Eeg ? "EEG" : "Aux",
                    group.Key,
                    rateHz,
                    ScaledChannel.Unique([.. group.Select(channel => channel.Item)])
                );
                (int, double)[] columns = [.. group.Select(channel => (channel.Index, channel.Item.Factor))];
                return new RecordedStream(info, markers.TimesSeconds, () =>
                    ColumnPicker.Blocks(data.Rows(), channels.Length, columns, markers.TimesSeconds)
                );
            });
        return new Recording(
            [.. streams],
            Montage.Empty with
            {
                Electrodes = Positions(header, channels, notices),
            },
            markers.Markers
        )
        {
            Notices = [.. notices, .. electrodes.Notices],
            StartedUtc = markers.Started,
        };
    }

    private static ScaledChannel[] Channels(IniText header, ElectrodeChannels electrodes)
    {
        if (FieldText.Integer(header.Common("NumberOfChannels")) is not ({ } number and > 0))
        {
            throw Damaged("no usable NumberOfChannels");
        }

        var count = number;

        var channels = new List<ScaledChannel>();
        for (var channel = 1; channel <= count; channel++)
        {
            var fields = IniText.Fields(
                header["Channel Infos", $"Ch{channel}"] ?? throw Damaged($"no entry for channel {channel}"),
                4
            );
            var resolution =
                fields[2].Length == 0
                    ? 1
                    : FieldText.Number(fields[2]) ?? throw Damaged($"no usable resolution for channel {channel}");
            var scaled = electrodes.Classify(
                ElectrodeChannels.Unpadded(fields[0], channel),
                fields[3].Length == 0 ? Units.Microvolt : fields[3]
            );
            channels.Add(scaled with { Factor = scaled.Factor * resolution });
        }

        return [.. channels];
    }

    /// <summary>From a radius and two angles in degrees, to x right, y forward and z up.</summary>
    private static List<Electrode> Positions(IniText header, ScaledChannel[] channels, List<string> notices)
    {
        var eeg = channels.Index().Where(channel => channel.Item.Kind == StreamKind.Eeg).ToList();
        var found = new List<Electrode>();
        foreach (
            var (index, channel) in eeg.Select(channel => channel.Index)
                .Zip(ScaledChannel.Unique([.. eeg.Select(channel => channel.Item)]))
        )
        {
            var entry = header["Coordinates", $"Ch{index + 1}"];
            if (IniText.Fields(entry, 3).Select(FieldText.Number).ToArray() is not [{ } radius, { } theta, { } phi])
            {
                notices.AddRange(entry is null ? [] : ["Electrode positions that cannot be read were skipped."]);
            }
            else if (radius > 0)
            {
                notices.AddRange(
                    radius == 1
                        ?
                        [
                            $"The electrode positions are on a unit sphere, which was given a radius of {HeadRadiusMm} mm.",
                        ]
                        : []
                );
                var length = radius == 1 ? HeadRadiusMm : radius;
                var tilt = double.SinCosPi(theta / 180);
                var turn = double.SinCosPi(phi / 180);
                found.Add(
                    new Electrode(
                        channel.Name,
                        new Point3(
                            length * tilt.SinPi * turn.CosPi,
                            length * tilt.SinPi * turn.SinPi,
                            length * tilt.CosPi
                        )
                    )
                );
            }
        }

        return found;
    }

    private static InputException Damaged(string lack) =>
        new($"Its header is damaged or cut short: it has {lack}. Copy or export it again.");
}
