using System.IO.Compression;

namespace NirsLab.Formats.Bids;

/// <summary>
/// Writes a study as a BIDS dataset. Each run becomes a separate BIDS session, since a BIDS session can have only one
/// montage.
/// </summary>
public static class BidsDataset
{
    private const int MaxNoticesInRefusal = 3;

    /// <summary>
    /// Writes the dataset as a zip archive, and returns notices of what was left out. The stream need not be seekable.
    /// After a failure it holds no valid archive.
    /// </summary>
    /// <param name="scratchFolder">Holds one run's files at a time.</param>
    public static IReadOnlyList<string> WriteZip(
        BidsStudy study,
        Stream zip,
        string scratchFolder,
        CancellationToken cancellation
    )
    {
        // The archive is not disposed on failure, since that would make an incomplete dataset a valid zip file.
        var archive = new ZipArchive(zip, ZipArchiveMode.Create, leaveOpen: true);
        var dataset = new BidsArchive(archive, cancellation);
        var notices = new List<string>();
        var subjectLabels = BidsLabels.Of([.. study.Subjects.Select(subject => subject.Code)], "subject");
        string[] taskNames = [.. study.Subjects.SelectMany(subject => subject.Runs).Select(run => run.Task).Distinct()];
        var taskLabels = taskNames.Zip(BidsLabels.Of(taskNames, "task")).ToDictionary();
        var included = new List<(string Label, BidsSubject Subject)>();
        var signalOrigins = new List<string>();
        foreach (var (label, subject) in subjectLabels.Zip(study.Subjects))
        {
            var sessionCount = 0;
            foreach (var (index, run) in subject.Runs.Index())
            {
                cancellation.ThrowIfCancellationRequested();
                var session = new BidsSession(
                    dataset,
                    $"sub-{label}",
                    $"ses-{sessionCount + 1:00}",
                    taskLabels[run.Task],
                    run
                );
                try
                {
                    var sessionNotices = session.Write(subject.Code, scratchFolder);
                    notices.AddRange(sessionNotices.Select(notice => $"{session.Folder}: {notice}"));
                    sessionCount++;
                    signalOrigins.Add(run.SignalOrigin);
                }
                catch (InputException refusal)
                {
                    notices.Add($"Run {index + 1} of {subject.Code} ({run.Task}) was skipped. {refusal.Message}");
                }
            }

            if (sessionCount > 0)
            {
                included.Add((label, subject));
            }
            else
            {
                notices.Add($"{subject.Code} has no recording to export, and was left out.");
            }
        }

        if (included.Count == 0)
        {
            throw new InputException(
                $"The study has no recording to export. {string.Join(' ', notices.Take(MaxNoticesInRefusal))}".Trim()
            );
        }

        BidsStudyFiles.Write(dataset, study, included, signalOrigins, notices);
        archive.Dispose();
        return notices;
    }
}
