using Microsoft.EntityFrameworkCore;
using NirsLab.Formats.Tables;
using NirsLab.Formats.Text;
using NirsLab.Web.Cli;
using NirsLab.Web.Shell;

namespace NirsLab.Web.Features.Subjects;

/// <summary>A study's subjects as a CSV table, in and out.</summary>
internal sealed class SubjectLists(LabFolder folder, SubjectService subjects)
{
    public async Task<byte[]> ExportAsync(Caller caller, int studyId)
    {
        await using var catalog = folder.OpenCatalog();
        await catalog.StudiesOf(caller).RequireAsync(study => study.Id == studyId, "study");
        using var content = new MemoryStream();
        using (var table = new TableWriter(content))
        {
            table.Row("code", "birth_year", "sex", "handedness", "consent_date");
            foreach (
                var subject in await catalog
                    .SubjectsOf(caller)
                    .Where(subject => subject.StudyId == studyId)
                    .OrderBy(subject => subject.Code)
                    .ToListAsync()
            )
            {
                table.Row(
                    subject.Code,
                    subject.BirthYear,
                    subject.Sex.ToString().ToLowerInvariant(),
                    subject.Handedness.ToString().ToLowerInvariant(),
                    subject.ConsentDate
                );
            }
        }

        await folder.AuditAsync(caller, AuditAction.Exported, studyId, "The subject list");
        return content.ToArray();
    }

    /// <summary>Adds all of the table's new subjects, or none. Those that the study has already are left as they are.</summary>
    public async Task<IReadOnlyList<string>> ImportAsync(Caller caller, int studyId, byte[] content)
    {
        caller.RequireOperator();
        var (rows, notices) = SubjectTable.Read(content);
        if (
            rows.GroupBy(row => row.Code, StringComparer.OrdinalIgnoreCase).FirstOrDefault(same => same.Count() > 1) is
            { } twice
        )
        {
            throw new InputException(
                $"Rows {string.Join(" and ", twice.Select(row => row.Row))} have the same code, {twice.Key}."
            );
        }

        await using var catalog = folder.OpenCatalog();
        await catalog.StudiesOf(caller).RequireAsync(study => study.Id == studyId, "study");
        var known = (
            await catalog
                .Subjects.Where(subject => subject.StudyId == studyId)
                .Select(subject => subject.Code)
                .ToListAsync()
        ).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var added = rows.Where(row => !known.Contains(row.Code)).Select(row => Checked(row, studyId)).ToList();
        catalog.Subjects.AddRange(added);
        added.ForEach(subject => catalog.Audit(caller, AuditAction.Created, studyId, SubjectService.Describe(subject)));
        await catalog.SaveUniqueAsync("Someone has just added one of these subjects. Import the table again.");
        return
        [
            $"Added {Wording.Count(added.Count, "subject")}."
                + (
                    added.Count < rows.Count
                        ? $" {rows.Count - added.Count} that the study has already were left as they are."
                        : ""
                ),
            .. notices,
        ];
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
