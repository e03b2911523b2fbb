namespace NirsLab.Formats.Bids;

/// <summary>Writes the channels, optodes and coordinate system of a SNIRF file.</summary>
internal static class NirsSidecars
{
    /// <summary>Returns the keys that only an fNIRS sidecar has.</summary>
    public static Dictionary<string, object> Write(
        BidsArchive dataset,
        string stem,
        string sessionStem,
        IReadOnlyList<RecordedStream> streams,
        Montage montage,
        List<string> notices
    )
    {
        var channels = streams
            .SelectMany(stream =>
                stream.Info.Channels.Select(channel =>
                    (stream.Info, Channel: channel, Pair: (channel.Key as OpticalKey)?.Pair)
                )
            )
            .ToList();
        OptodePair[] pairs = [.. channels.Select(entry => entry.Pair).OfType<OptodePair>()];
        var sources = Optodes(montage.Sources, pairs.Select(pair => pair.Source), "S");
        var detectors = Optodes(montage.Detectors, pairs.Select(pair => pair.Detector), "D");

        // These are the same names as in the SNIRF file.
        var names = UniqueNames.Of(sources.Concat(detectors).Select(optode => optode.Label));
        var sourceNames = sources.Select(optode => optode.Index).Zip(names).ToDictionary();
        var detectorNames = detectors.Select(optode => optode.Index).Zip(names[sources.Count..]).ToDictionary();
        dataset.Table(
            $"{stem}_channels.tsv",
            [
                "name",
                "type",
                "source",
                "detector",
                "wavelength_nominal",
                "units",
                "sampling_frequency",
                "short_channel",
            ],
            channels.Zip(UniqueNames.Of(channels.Select(entry => entry.Channel.Name)), (entry, name) =>
                new object?[]
                {
                    name,
                    Type(entry.Info.Kind, entry.Channel.Key),
                    entry.Pair is null ? null : sourceNames[entry.Pair.Value.Source],
                    entry.Pair is null ? null : detectorNames[entry.Pair.Value.Detector],
                    (entry.Channel.Key as WavelengthKey)?.WavelengthNm,
                    BidsTerms.Unit(entry.Channel.Unit),
                    entry.Info.RateHz,
                    IsShortText(entry.Pair, montage),
                }
            )
        );

        var optodes = sources.Concat(detectors).ToList();
        var isSpatial = optodes.Any(optode => optode.PositionMm is not null);
        var isFlat = optodes.Any(optode => optode.FlatPositionMm is not null);
        dataset.Table(
            $"{sessionStem}_optodes.tsv",
            ["name", "type", "x", "y", "z"],
            optodes.Select(
                (optode, index) =>
                    new object?[]
                    {
                        names[index],
                        index < sources.Count ? "source" : "detector",
                        isSpatial ? optode.PositionMm?.X : optode.FlatPositionMm?.X,
                        isSpatial ? optode.PositionMm?.Y : optode.FlatPositionMm?.Y,
                        optode.PositionMm?.Z,
                    }
            )
        );
        var assumed = montage.AssumedDistanceMm is { } distanceMm
            ? $" Pairs without positions were taken to be {distanceMm:0.##} mm apart."
            : "";
        var frameWithoutHead = isFlat
            ? "Positions on a flat probe, not on the head."
            : "No optode positions are known.";
        var frame = isSpatial ? BidsTerms.MontageFrame : frameWithoutHead;
        dataset.Json(
            $"{sessionStem}_coordsystem.json",
            BidsTerms.CoordinateSystem("NIRS", frame + assumed, isSpatial ? montage.Landmarks : [])
        );
        if (!isSpatial && !isFlat)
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
    private static string Type(StreamKind kind, ChannelKey key) =>
        (kind, (key as HemoglobinKey)?.Chromophore) switch
        {
            (StreamKind.Intensity, _) => "NIRSCWAMPLITUDE",
            (StreamKind.OpticalDensity, _) => "NIRSCWOPTICALDENSITY",
            (_, Chromophore.Hbo) => "NIRSCWHBO",
            (_, Chromophore.Hbr) => "NIRSCWHBR",
            _ => "MISC",
        };
}
