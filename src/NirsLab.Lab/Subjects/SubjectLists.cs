using Microsoft.EntityFrameworkCore;
using NirsLab.Formats.Tables;
using NirsLab.Formats.Text;
using NirsLab.Lab.Audit;

namespace NirsLab.Lab.Subjects;

/// <summary>Exports a study's subjects as a CSV table, and adds subjects from such a table.</summary>
public sealed class SubjectLists(LabFolder folder, SubjectService subjects)
{
    public async Task<byte[]> ExportAsync(Caller caller, int studyId)
    {
        await using var catalog = folder.OpenCatalog();
        await catalog.RequireStudyAsync(caller, studyId);
        var listed = await catalog
            .SubjectsOf(caller)
            .Where(subject => subject.StudyId == studyId)
            .OrderBy(subject => subject.Code)
            .ToListAsync();
        using var content = new MemoryStream();
        using (var table = new TableWriter(content))
        {
            table.Row("code", "birth_year", "sex", "handedness", "consent_date");
            foreach (var subject in listed)
            {
                var sex = subject.Sex.ToString().ToLowerInvariant();
                var handedness = subject.Handedness.ToString().ToLowerInvariant();
                table.Row(subject.Code, subject.BirthYear, sex, handedness, subject.ConsentDate);
            }
        }

        await folder.AuditAsync(caller, AuditAction.Exported, studyId, "The subject list");
        return content.ToArray();
    }

    /// <summary>
    /// Adds all of the table's new subjects, or none, and returns what to tell the user. Subjects whom the study has
    /// already are left as they are.
    /// </summary>
    public async Task<IReadOnlyList<string>> ImportAsync(Caller caller, int studyId, byte[] content)
    {
        caller.RequireOperator();
        var (rows, notices) = SubjectTable.Read(content);
        RequireDistinctCodes(rows);

        await using var catalog = folder.OpenCatalog();
        await catalog.RequireStudyAsync(caller, studyId);
        var knownCodes = await catalog
            .Subjects.Where(subject => subject.StudyId == studyId)
            .Select(subject => subject.Code)
            .ToHashSetAsync(StringComparer.OrdinalIgnoreCase);
        var added = rows.Where(row => !knownCodes.Contains(row.Code)).Select(row => Checked(row, studyId)).ToList();
        foreach (var subject in added)
        {
            catalog.Subjects.Add(subject);
            catalog.Audit(caller, AuditAction.Created, studyId, SubjectService.DescribeNew(subject));
        }

        await catalog.SaveUniqueAsync("Someone has just added one of these subjects. Import the table again.");

        var summary = $"Added {Wording.Count(added.Count, "subject")}.";
        if (added.Count < rows.Count)
        {
            summary += $" {rows.Count - added.Count} that the study has already were left as they are.";
        }

        return [summary, .. notices];
    }

    private static void RequireDistinctCodes(IEnumerable<SubjectRow> rows)
    {
        var repeated = rows.GroupBy(row => row.Code, StringComparer.OrdinalIgnoreCase)
            .FirstOrDefault(sameCode => sameCode.Count() > 1);
        if (repeated is not null)
        {
            var rowNumbers = string.Join(" and ", repeated.Select(row => row.Row));
            throw new InputException($"Rows {rowNumbers} have the same code, {repeated.Key}.");
        }
    }

    private Subject Checked(SubjectRow row, int studyId)
    {
        var subject = new Subject
        {
            StudyId = studyId,
            Code = row.Code,
            BirthYear = row.BirthYear,
            Sex = Enum.Parse<Sex>(row.Sex ?? nameof(Sex.Unknown), ignoreCase: true),
            Handedness = Enum.Parse<Handedness>(row.Handedness ?? nameof(Handedness.Unknown), ignoreCase: true),
            ConsentDate = row.ConsentDate,
        };
        try
        {
            subjects.Check(subject);
            return subject;
        }
        catch (InputException error)
        {
            throw new InputException($"Row {row.Row}: {error.Message}", error);
        }
    }
}
