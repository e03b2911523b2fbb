namespace NirsLab.Formats.BrainVision;

/// <summary>Reads a BrainVision recording, starting from its header.</summary>
internal static class BrainVisionReader
{
    private const double HeadRadiusMm = 95;
    private const double MinIntervalMicroseconds = 1e-3;
    private const double MaxIntervalMicroseconds = 1e12;
    private const double DegreesPerHalfTurn = 180;

    // A channel's entry is its name, reference, resolution and unit.
    private const int NameField = 0;
    private const int ResolutionField = 2;
    private const int UnitField = 3;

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

        var microseconds = FieldText.Number(header.Common("SamplingInterval")) ?? 0;
        if (microseconds is < MinIntervalMicroseconds or > MaxIntervalMicroseconds)
        {
            throw Damaged("no usable SamplingInterval");
        }

        var rateHz = SampleTimes.WithoutRoundingError(TimeSpan.MicrosecondsPerSecond / microseconds);
        var channels = Channels(header, electrodes);
        var dataPath = BrainVisionFiles.DataOf(headerPath, header, notices)
            ?? throw new InputException(
                "Its data file (.eeg) is not in the header's folder. Bring the .vhdr, .eeg and .vmrk files together."
            );
        var data = BrainVisionData.Open(dataPath, header, channels.Length, notices);

        var markerPath = BrainVisionFiles.MarkersOf(headerPath, header, notices);
        var isMissing = markerPath is null && header.Common("MarkerFile") is not null;
        var isDamaged = markerPath is not null && !BrainVisionFiles.IsMarkerFile(markerPath);
        if (isMissing || isDamaged)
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
        var times = markers.TimesSeconds;
        var streams = new List<RecordedStream>();
        var kinds = channels.Index().GroupBy(channel => channel.Item.Kind);
        foreach (var group in kinds.OrderBy(group => ScaledChannel.Rank(group.Key)))
        {
            var name = group.Key == StreamKind.Eeg ? "EEG" : "Aux";
            var kindChannels = ScaledChannel.WithUniqueLabels(group.Select(channel => channel.Item));
            var info = new StreamInfo(name, group.Key, rateHz, kindChannels);
            var columns = group.Select(channel => new ScaledColumn(channel.Index, channel.Item.Factor)).ToArray();
            streams.Add(
                new RecordedStream(info, times, () => ColumnPicker.Blocks(data.Rows(), channels.Length, columns, times))
            );
        }

        var montage = Montage.Empty with { Electrodes = Positions(header, channels, notices) };
        return new Recording(streams, montage, markers.Markers)
        {
            Notices = [.. notices, .. electrodes.Notices],
            StartedUtc = markers.Started,
        };
    }

    private static ScaledChannel[] Channels(IniText header, ElectrodeChannels electrodes)
    {
        var count = FieldText.Integer(header.Common("NumberOfChannels")) ?? 0;
        if (count <= 0)
        {
            throw Damaged("no usable NumberOfChannels");
        }

        var channels = new List<ScaledChannel>();
        for (var channel = 1; channel <= count; channel++)
        {
            var entry = header["Channel Infos", $"Ch{channel}"] ?? throw Damaged($"no entry for channel {channel}");
            var fields = IniText.Fields(entry, UnitField + 1);
            var resolution = fields[ResolutionField].Length == 0 ? 1 : FieldText.Number(fields[ResolutionField]);
            if (resolution is null)
            {
                throw Damaged($"no usable resolution for channel {channel}");
            }

            var label = ElectrodeChannels.Unpadded(fields[NameField], channel);
            var unit = fields[UnitField].Length == 0 ? Units.Microvolt : fields[UnitField];
            var scaled = electrodes.Classify(label, unit);
            channels.Add(scaled with { Factor = scaled.Factor * resolution.Value });
        }

        return [.. channels];
    }

    private static List<Electrode> Positions(IniText header, ScaledChannel[] channels, List<string> notices)
    {
        var eegIndices = Enumerable
            .Range(0, channels.Length)
            .Where(index => channels[index].Kind == StreamKind.Eeg)
            .ToList();
        var eegChannels = ScaledChannel.WithUniqueLabels(eegIndices.Select(index => channels[index]));
        var electrodes = new List<Electrode>();
        foreach (var (index, channel) in eegIndices.Zip(eegChannels))
        {
            if (header["Coordinates", $"Ch{index + 1}"] is not { } entry)
            {
                continue;
            }

            var numbers = Array.ConvertAll(IniText.Fields(entry, count: 3), FieldText.Number);
            if (numbers is not [{ } radius, { } theta, { } phi])
            {
                notices.Add("Electrode positions that cannot be read were skipped.");
                continue;
            }

            if (radius == 1)
            {
                notices.Add(
                    $"The electrode positions are on a unit sphere, which was given a radius of {HeadRadiusMm} mm."
                );
                radius = HeadRadiusMm;
            }

            if (radius > 0)
            {
                electrodes.Add(new Electrode(channel.Name, ToCartesian(radius, theta, phi)));
            }
        }

        return electrodes;
    }

    /// <summary>Turns a radius and two angles into a point with x to the right, y forward and z up.</summary>
    private static Point3 ToCartesian(double radius, double thetaDegrees, double phiDegrees)
    {
        var (sinTheta, cosTheta) = double.SinCosPi(thetaDegrees / DegreesPerHalfTurn);
        var (sinPhi, cosPhi) = double.SinCosPi(phiDegrees / DegreesPerHalfTurn);
        return new Point3(radius * sinTheta * cosPhi, radius * sinTheta * sinPhi, radius * cosTheta);
    }

    private static InputException Damaged(string lack) =>
        new($"Its header is damaged or cut short: it has {lack}. Copy or export it again.");
}
