namespace NirsLab.Formats.Bids;

/// <summary>Writes the channels, optodes and coordinate system of a SNIRF file.</summary>
internal static class NirsSidecars
{
    private static readonly string[] ChannelHeadings =
    [
        "name",
        "type",
        "source",
        "detector",
        "wavelength_nominal",
        "units",
        "sampling_frequency",
        "short_channel",
    ];

    /// <summary>Adds the tables to the dataset, and returns the keys that only an fNIRS sidecar has.</summary>
    public static Dictionary<string, object> Write(
        BidsArchive dataset,
        string stem,
        string sessionStem,
        IReadOnlyList<RecordedStream> streams,
        Montage montage,
        List<string> notices
    )
    {
        var channels = streams.SelectMany(stream => stream.Info.Channels).ToList();
        var pairs = channels.Select(channel => channel.Key).OfType<OpticalKey>().Select(key => key.Pair).ToArray();
        var sources = Optodes(montage.Sources, pairs.Select(pair => pair.Source), "S");
        var detectors = Optodes(montage.Detectors, pairs.Select(pair => pair.Detector), "D");

        // These are the same names as in the SNIRF file.
        var names = UniqueNames.Of(sources.Concat(detectors).Select(optode => optode.Label));
        var sourceNames = sources.Select(optode => optode.Index).Zip(names).ToDictionary();
        var detectorNames = detectors.Select(optode => optode.Index).Zip(names[sources.Count..]).ToDictionary();

        var channelNames = UniqueNames.Of(channels.Select(channel => channel.Name));
        var channelRows = new List<object?[]>();
        foreach (var info in streams.Select(stream => stream.Info))
        {
            foreach (var channel in info.Channels)
            {
                var pair = (channel.Key as OpticalKey)?.Pair;
                channelRows.Add([
                    channelNames[channelRows.Count],
                    ChannelType(info.Kind, channel.Key),
                    pair is null ? null : sourceNames[pair.Value.Source],
                    pair is null ? null : detectorNames[pair.Value.Detector],
                    (channel.Key as WavelengthKey)?.WavelengthNm,
                    BidsTerms.Unit(channel.Unit),
                    info.RateHz,
                    IsShortText(pair, montage),
                ]);
            }
        }

        dataset.AddTable($"{stem}_channels.tsv", ChannelHeadings, channelRows);

        var optodes = sources.Concat(detectors).ToList();
        var has3DPositions = optodes.Any(optode => optode.PositionMm is not null);
        var hasFlatPositions = optodes.Any(optode => optode.FlatPositionMm is not null);
        object?[] OptodeRow(Optode optode, int index)
        {
            var type = index < sources.Count ? "source" : "detector";
            var x = has3DPositions ? optode.PositionMm?.X : optode.FlatPositionMm?.X;
            var y = has3DPositions ? optode.PositionMm?.Y : optode.FlatPositionMm?.Y;
            return [names[index], type, x, y, optode.PositionMm?.Z];
        }

        dataset.AddTable($"{sessionStem}_optodes.tsv", ["name", "type", "x", "y", "z"], optodes.Select(OptodeRow));
        var assumedDistanceNote = montage.AssumedDistanceMm is { } distanceMm
            ? $" Pairs without positions were taken to be {distanceMm:0.##} mm apart."
            : "";
        var frameWithoutHead = hasFlatPositions
            ? "Positions on a flat probe, not on the head."
            : "No optode positions are known.";
        var frame = has3DPositions ? BidsTerms.MontageFrame : frameWithoutHead;
        dataset.AddJson(
            $"{sessionStem}_coordsystem.json",
            BidsTerms.CoordinateSystem("NIRS", frame + assumedDistanceNote, has3DPositions ? montage.Landmarks : [])
        );
        if (!has3DPositions && !hasFlatPositions)
        {
            notices.Add("The optodes have no positions, which BIDS expects, so their coordinates are n/a.");
        }

        var keys = new Dictionary<string, object>
        {
            ["NIRSChannelCount"] = pairs.Length,
            ["NIRSSourceOptodeCount"] = sources.Count,
            ["NIRSDetectorOptodeCount"] = detectors.Count,
        };

        // The validator refuses a count of 0.
        if (pairs.Any(montage.IsShort))
        {
            keys["ShortChannelCount"] = pairs.Count(montage.IsShort);
        }

        return keys;
    }

    private static string? IsShortText(OptodePair? pair, Montage montage)
    {
        if (pair is null || montage.DistanceMm(pair.Value) is null)
        {
            return null;
        }

        return montage.IsShort(pair.Value) ? "true" : "false";
    }

    private static List<Optode> Optodes(IReadOnlyList<Optode> known, IEnumerable<int> used, string prefix) =>
        [
            .. known
                .Concat(used.Select(number => OptodeRows.Unplaced(prefix, number)))
                .DistinctBy(optode => optode.Index)
                .OrderBy(optode => optode.Index),
        ];

    // BIDS has no type for total hemoglobin.
    private static string ChannelType(StreamKind kind, ChannelKey key) =>
        (kind, (key as HemoglobinKey)?.Chromophore) switch
        {
            (StreamKind.Intensity, _) => "NIRSCWAMPLITUDE",
            (StreamKind.OpticalDensity, _) => "NIRSCWOPTICALDENSITY",
            (_, Chromophore.Hbo) => "NIRSCWHBO",
            (_, Chromophore.Hbr) => "NIRSCWHBR",
            _ => "MISC",
        };
}
