using System.Globalization;
using NirsLab.Formats.Edf;

namespace NirsLab.Formats.Bids;

/// <summary>Writes one run: a data file for each modality, with its sidecars.</summary>
internal sealed class BidsSession(BidsArchive dataset, string subject, string session, string task, BidsRun run)
{
    public string Folder => $"{subject}/{session}";

    /// <summary>
    /// Adds the run's files to the dataset, and returns notices. If the run cannot be exported, this throws before
    /// adding anything.
    /// </summary>
    public List<string> Write(string subjectCode, string scratchFolder)
    {
        var recording = run.Open() with { SubjectCode = subjectCode };
        var parts = Split(recording);
        var scratch = Directory.CreateDirectory(Path.Combine(scratchFolder, $"bids-{Guid.NewGuid():N}")).FullName;
        try
        {
            var notices = new List<string>();
            foreach (var part in parts)
            {
                notices.AddRange(RecordingFiles.Write(part.Recording, Path.Combine(scratch, part.FileSuffix)));
            }

            foreach (var part in parts)
            {
                dataset.AddFile($"{Folder}/{Stem(part)}_{part.FileSuffix}", Path.Combine(scratch, part.FileSuffix));
                double? secondsAfterNirs = part == parts[0] ? null : part.StartSeconds - parts[0].StartSeconds;
                WriteSidecars(part, secondsAfterNirs, recording.Montage, notices);
            }

            var scans = parts.Select(part => ScanRow(part, recording.StartedUtc));
            dataset.AddTable($"{Folder}/{subject}_{session}_scans.tsv", ["filename", "acq_time"], scans);
            return [.. notices.Distinct()];
        }
        finally
        {
            Directory.Delete(scratch, recursive: true);
        }
    }

    private static List<Part> Split(Recording recording)
    {
        var streams = recording
            .Streams.Where(stream => stream.TimesSeconds.Length > 0 && stream.Info.Channels.Count > 0)
            .OrderBy(stream => ScaledChannel.Rank(stream.Info.Kind))
            .ToList();
        var optical = streams.Find(stream => stream.Info.IsOptical);
        var eeg = streams.Find(stream => stream.Info.Kind == StreamKind.Eeg);

        // An aux input at the EEG's rate is taken to be the amplifier's.
        bool GoesWithEeg(RecordedStream stream)
        {
            if (stream.Info.IsOptical)
            {
                return false;
            }

            return stream.Info.Kind == StreamKind.Eeg || optical is null || stream.Info.RateHz == eeg?.Info.RateHz;
        }

        var parts = new List<Part>();
        if (optical is not null)
        {
            var nirs = recording with { Streams = [.. streams.Where(stream => !GoesWithEeg(stream))] };
            parts.Add(new Part("nirs", "snirf", nirs, optical.TimesSeconds[0]));
        }

        if (eeg is not null)
        {
            // BIDS stores the positions in a separate file. The montage is left out so that the EDF writer does not
            // report it as lost.
            var electrical = recording with { Streams = [.. streams.Where(GoesWithEeg)], Montage = Montage.Empty };
            parts.Add(new Part("eeg", "edf", electrical, EdfWriter.StartSeconds(electrical)));
        }

        if (parts.Count == 0)
        {
            throw new InputException("It has neither fNIRS nor EEG samples.");
        }

        return parts;
    }

    private string Stem(Part part) => $"{part.Modality}/{subject}_{session}_task-{task}";

    private object?[] ScanRow(Part part, DateTime? recordingStartUtc)
    {
        var startUtc = recordingStartUtc?.AddSeconds(part.StartSeconds);
        var time = startUtc?.ToString("yyyy-MM-dd'T'HH:mm:ss.ffffff'Z'", CultureInfo.InvariantCulture);
        return [$"{Stem(part)}_{part.FileSuffix}", time];
    }

    private void WriteSidecars(Part part, double? secondsAfterNirs, Montage montage, List<string> notices)
    {
        var stem = $"{Folder}/{Stem(part)}";
        var sessionStem = $"{Folder}/{part.Modality}/{subject}_{session}";
        var main = part.Recording.Streams[0];

        // The validator allows no further keys in a sidecar, so the description carries these facts.
        var timing = "";
        if (secondsAfterNirs is { } seconds)
        {
            // Adding zero turns -0 into 0.
            var rounded = Math.Round(seconds, 6) + 0.0;
            timing = $" On one clock with the fNIRS: this file starts {rounded:0.######} s after that one.";
        }

        var sidecar = new Dictionary<string, object>
        {
            ["TaskName"] = string.IsNullOrWhiteSpace(run.Task) ? task : run.Task,
            ["TaskDescription"] = $"Source of the signal: {run.SignalOrigin.TrimEnd('.')}.{timing}",
            ["SamplingFrequency"] = main.Info.RateHz,
            ["RecordingDuration"] = Math.Round(main.EndSeconds - part.StartSeconds, 9),
            ["RecordingType"] = SampleTimes.GapStarts(main.TimesSeconds).Count > 0 ? "discontinuous" : "continuous",
            ["MiscChannelCount"] = part
                .Recording.Streams.Where(stream => stream.Info.Kind == StreamKind.Aux)
                .Sum(stream => stream.Info.Channels.Count),
        };
        var modalityKeys =
            part.Modality == "nirs"
                ? NirsSidecars.Write(dataset, stem, sessionStem, part.Recording.Streams, montage, notices)
                : EegSidecars.Write(dataset, stem, sessionStem, part.Recording.Streams, montage);
        dataset.AddJson($"{stem}_{part.Modality}.json", sidecar.Concat(modalityKeys).ToDictionary());

        if (part.Recording.Markers.Count > 0)
        {
            WriteEvents(part, stem);
        }
    }

    private void WriteEvents(Part part, string stem)
    {
        object?[] Row(Marker marker)
        {
            var onsetSeconds = SampleTimes.RoundToNanosecond(marker.OnsetSeconds - part.StartSeconds);
            return [onsetSeconds, marker.DurationSeconds, marker.Label, marker.Value];
        }

        var rows = part.Recording.Markers.Select(Row);
        dataset.AddTable($"{stem}_events.tsv", ["onset", "duration", "trial_type", "amplitude"], rows);
        var descriptions = new
        {
            trial_type = new { Description = "The marker's label." },
            amplitude = new
            {
                Description = "The event's amplitude, as SNIRF has it; 1 unless the source gave another.",
            },
        };
        dataset.AddJson($"{stem}_events.json", descriptions);
    }

    /// <summary>Holds the streams that go into one modality's data file.</summary>
    /// <param name="StartSeconds">The time of the file's first sample, on the recording's clock.</param>
    private sealed record Part(string Modality, string Extension, Recording Recording, double StartSeconds)
    {
        public string FileSuffix => $"{Modality}.{Extension}";
    }
}
