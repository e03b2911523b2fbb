namespace NirsLab.Formats.Bids;

/// <summary>Writes the files at the top of the dataset.</summary>
internal static class BidsStudyFiles
{
    // BIDS caps ages here, since a higher one can identify a person.
    private const int MaxAge = 89;

    public static void Write(
        BidsArchive dataset,
        BidsStudy study,
        IReadOnlyList<(string Label, BidsSubject Subject)> subjects,
        IEnumerable<string> signalOrigins,
        List<string> notices
    )
    {
        notices.AddRange(
            subjects
                .Where(entry => entry.Subject.Age > MaxAge)
                .Select(entry => $"The age of {entry.Subject.Code} is given as {MaxAge}, the most that BIDS allows.")
        );
        var name = string.IsNullOrWhiteSpace(study.Name) ? "Unnamed study" : study.Name;
        dataset.AddJson(
            "dataset_description.json",
            new
            {
                Name = name,
                BIDSVersion = "1.9.0",
                DatasetType = "raw",
                GeneratedBy = new[] { new { Name = "NirsLab", Version = study.SoftwareVersion } },
            }
        );
        dataset.AddTable(
            "participants.tsv",
            ["participant_id", "code", "age", "sex", "handedness"],
            subjects.Select(entry =>
                new object?[]
                {
                    $"sub-{entry.Label}",
                    entry.Subject.Code,
                    entry.Subject.Age > MaxAge ? MaxAge : entry.Subject.Age,
                    entry.Subject.Sex,
                    entry.Subject.Handedness,
                }
            )
        );
        dataset.AddJson(
            "participants.json",
            new
            {
                code = new
                {
                    Description = "The subject's pseudonym in the study, from which participant_id was made.",
                },
                age = new { Description = $"Age, capped at {MaxAge}.", Units = "year" },
                sex = new
                {
                    Description = "Sex, as the study recorded it.",
                    Levels = new
                    {
                        female = "Female",
                        male = "Male",
                        other = "Other",
                    },
                },
                handedness = new
                {
                    Description = "Handedness, as the study recorded it.",
                    Levels = new
                    {
                        right = "Right",
                        left = "Left",
                        ambidextrous = "Ambidextrous",
                    },
                },
            }
        );
        var originLines = signalOrigins
            .CountBy(origin => origin)
            .Select(origin => $"- {origin.Key}: {origin.Value} of the sessions");
        string[] paragraphs =
        [
            $"# {name}",
            study.Description,
            $"Exported by NirsLab {study.SoftwareVersion}. "
                + "Each recording is a session of its own, with fNIRS as SNIRF and EEG as EDF+. "
                + "The onsets in an events file count from the first sample of the data file beside it. "
                + "Where a session has both modalities, they were recorded on one clock, "
                + "and TaskDescription in the EEG sidecar gives the time between their first samples.",
            "## Where the signals came from",
            string.Join('\n', originLines),
            notices.Count > 0 ? "## Notices from the export" : "",
            string.Join('\n', notices.Select(notice => $"- {notice}")),
        ];
        var readme = string.Join("\n\n", paragraphs.Where(paragraph => !string.IsNullOrWhiteSpace(paragraph)));
        dataset.AddText("README", readme + "\n");
    }
}
