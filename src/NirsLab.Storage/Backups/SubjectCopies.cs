using Microsoft.Data.Sqlite;

namespace NirsLab.Storage.Backups;

/// <summary>A backup, or a copy of the catalog from before an update, that holds a subject.</summary>
/// <param name="SessionCount">How many of the subject's recordings it holds, besides their entries.</param>
public sealed record SubjectCopy(string Path, int SessionCount);

/// <summary>The copies of a lab that hold a subject, and that a withdrawal does not reach.</summary>
/// <param name="UnreadableFolder">The folder for backups, if it is set and could not be searched.</param>
public sealed record SubjectCopies(IReadOnlyList<SubjectCopy> Found, string? UnreadableFolder = null)
{
    public static SubjectCopies Find(
        LabFolder lab,
        string? backupFolder,
        int subjectId,
        IReadOnlyCollection<string> sessionIds
    )
    {
        var found = Directory
            .GetFiles(lab.Root, "catalog-before-*.db")
            .Order(StringComparer.Ordinal)
            .Where(path => MayList(path, subjectId))
            .Select(path => new SubjectCopy(path, SessionCount: 0))
            .ToList();
        if (string.IsNullOrEmpty(backupFolder))
        {
            return new SubjectCopies(found);
        }

        if (TryList(lab, backupFolder) is not { } backups)
        {
            return new SubjectCopies(found, backupFolder);
        }

        foreach (var backup in backups)
        {
            var sessionCount = sessionIds.Count(id => backup.Manifest.Files.ContainsKey($"sessions/{id}.db"));
            if (sessionCount > 0 || MayList(Path.Combine(backup.Folder, "catalog.db"), subjectId))
            {
                found.Add(new SubjectCopy(backup.Folder, sessionCount));
            }
        }

        return new SubjectCopies(found);
    }

    private static List<Backup>? TryList(LabFolder lab, string backupFolder)
    {
        try
        {
            return Directory.Exists(backupFolder) ? Backup.List(lab, backupFolder) : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or DiskException)
        {
            return null;
        }
    }

    /// <summary>Returns whether a copy of the catalog lists the subject, or cannot be read to rule that out.</summary>
    private static bool MayList(string catalogPath, int subjectId)
    {
        // Opening the file as immutable leaves no log beside it, so a backup stays as its manifest describes it.
        var escapedPath = catalogPath.Replace("%", "%25").Replace("?", "%3F").Replace("#", "%23");
        var source = new SqliteConnectionStringBuilder
        {
            DataSource = $"file:{escapedPath}?immutable=1",
            Mode = SqliteOpenMode.ReadOnly,
            Pooling = false,
        };
        try
        {
            using var connection = new SqliteConnection(source.ToString());
            connection.Open();
            using var command = connection.CreateCommand();
            command.CommandText = "SELECT 1 FROM Subjects WHERE Id = $id";
            command.Parameters.AddWithValue("$id", subjectId);
            return command.ExecuteScalar() is not null;
        }
        catch (SqliteException)
        {
            return true;
        }
    }
}
