using NirsLab.Formats.Edf;

namespace NirsLab.Formats.Bids;

/// <summary>Writes the channels, electrodes and coordinate system of an EDF file.</summary>
internal static class EegSidecars
{
    /// <summary>Adds the tables to the dataset, and returns the keys that only an EEG sidecar has.</summary>
    public static Dictionary<string, object> Write(
        BidsArchive dataset,
        string stem,
        string sessionStem,
        IReadOnlyList<RecordedStream> streams,
        Montage montage
    )
    {
        // Readers match this table to the data file by name, so the names are those that EDF could hold.
        var labels = EdfHeaderEncoder.Labels(streams.SelectMany(stream => stream.Info.Channels));
        var positions = montage.Electrodes.ToLookup(
            electrode => electrode.Label,
            electrode => (Point3?)electrode.PositionMm,
            StringComparer.OrdinalIgnoreCase
        );
        var channelRows = new List<object?[]>();
        var electrodeRows = new List<object?[]>();
        var hasPositions = false;
        foreach (var info in streams.Select(stream => stream.Info))
        {
            var isEeg = info.Kind == StreamKind.Eeg;
            foreach (var channel in info.Channels)
            {
                var label = labels[channelRows.Count];
                channelRows.Add([label, isEeg ? "EEG" : "MISC", BidsTerms.Unit(channel.Unit), info.RateHz]);
                if (isEeg)
                {
                    var position = positions[channel.Name].FirstOrDefault();
                    electrodeRows.Add([label, position?.X, position?.Y, position?.Z]);
                    hasPositions |= position is not null;
                }
            }
        }

        dataset.AddTable($"{stem}_channels.tsv", ["name", "type", "units", "sampling_frequency"], channelRows);
        if (hasPositions)
        {
            dataset.AddTable($"{sessionStem}_electrodes.tsv", ["name", "x", "y", "z"], electrodeRows);
            var coordinateSystem = BidsTerms.CoordinateSystem("EEG", BidsTerms.MontageFrame, montage.Landmarks);
            dataset.AddJson($"{sessionStem}_coordsystem.json", coordinateSystem);
        }

        // BIDS requires the reference, mains frequency and filters, which a recording does not store.
        return new()
        {
            ["EEGChannelCount"] = electrodeRows.Count,
            ["EEGReference"] = BidsArchive.Unknown,
            ["PowerLineFrequency"] = BidsArchive.Unknown,
            ["SoftwareFilters"] = BidsArchive.Unknown,
        };
    }
}
