using NirsLab.Formats.Edf;

namespace NirsLab.Formats.Bids;

/// <summary>Writes the channels, electrodes and coordinate system of an EDF file.</summary>
internal static class EegSidecars
{
    /// <summary>Returns the keys that only an EEG sidecar has.</summary>
    public static Dictionary<string, object> Write(
        BidsArchive dataset,
        string stem,
        string sessionStem,
        IReadOnlyList<RecordedStream> streams,
        Montage montage
    )
    {
        // Readers match this table to the data file by name, so the names are those that EDF could hold.
        var channels = streams
            .SelectMany(stream => stream.Info.Channels.Select(channel => (stream.Info, Channel: channel)))
            .Zip(EdfHeaderEncoder.Labels(streams.SelectMany(stream => stream.Info.Channels)), (entry, name) =>
                (Name: name, entry.Info, entry.Channel)
            )
            .ToList();
        dataset.Table(
            $"{stem}_channels.tsv",
            ["name", "type", "units", "sampling_frequency"],
            channels.Select(entry =>
                new object?[]
                {
                    entry.Name,
                    entry.Info.Kind == StreamKind.Eeg ? "EEG" : "MISC",
                    BidsTerms.Unit(entry.Channel.Unit),
                    entry.Info.RateHz,
                }
            )
        );

        var positions = montage.Electrodes.ToLookup(
            electrode => electrode.Label,
            electrode => (Point3?)electrode.PositionMm,
            StringComparer.OrdinalIgnoreCase
        );
        var electrodes = channels
            .Where(entry => entry.Info.Kind == StreamKind.Eeg)
            .Select(entry => (entry.Name, At: positions[entry.Channel.Name].FirstOrDefault()))
            .ToList();
        if (electrodes.Any(electrode => electrode.At is not null))
        {
            dataset.Table(
                $"{sessionStem}_electrodes.tsv",
                ["name", "x", "y", "z"],
                electrodes.Select(electrode =>
                    new object?[] { electrode.Name, electrode.At?.X, electrode.At?.Y, electrode.At?.Z }
                )
            );
            dataset.Json(
                $"{sessionStem}_coordsystem.json",
                BidsTerms.CoordinateSystem("EEG", BidsTerms.MontageFrame, montage.Landmarks)
            );
        }

        // BIDS requires the last three, and a recording does not know them.
        return new()
        {
            ["EEGChannelCount"] = electrodes.Count,
            ["EEGReference"] = BidsArchive.Unknown,
            ["PowerLineFrequency"] = BidsArchive.Unknown,
            ["SoftwareFilters"] = BidsArchive.Unknown,
        };
    }
}
