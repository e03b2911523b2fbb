using Microsoft.EntityFrameworkCore;
using NirsLab.Lab.Audit;
using NirsLab.Lab.Revisions;

namespace NirsLab.Lab.Subjects;

/// <summary>Keeps each study's subjects, who are known by a code and never by name.</summary>
public sealed class SubjectService(LabFolder folder, TimeProvider time)
{
    private const int MinYear = 1900;
    private const int MaxCodeLength = 32;

    private static readonly RevisionCheck<Subject> Edit = new(
        "This subject",
        ("the code", subject => subject.Code),
        ("the birth year", subject => subject.BirthYear),
        ("the sex", subject => subject.Sex),
        ("the handedness", subject => subject.Handedness),
        ("the date of consent", subject => subject.ConsentDate)
    );

    /// <summary>Returns the audit log's words for a subject who has just been added.</summary>
    public static string DescribeNew(Subject subject)
    {
        var consent = subject.ConsentDate is null ? "without consent" : "with consent";
        return $"Subject {subject.Code}, {consent}";
    }

    public async Task<List<Subject>> ListAsync(Caller caller, bool withWithdrawn = false)
    {
        await using var catalog = folder.OpenCatalog();
        return await catalog
            .SubjectsOf(caller, withWithdrawn)
            .AsNoTracking()
            .Include(subject => subject.Study)
            .OrderBy(subject => subject.Study!.Name)
            .ThenBy(subject => subject.Code)
            .ToListAsync();
    }

    /// <summary>
    /// Saves a new or changed subject, and returns their id. A subject stays in the study that they were created in,
    /// along with their sessions.
    /// </summary>
    /// <param name="seen">The subject as the user saw them.</param>
    public async Task<int> SaveAsync(Caller caller, Subject draft, Subject? seen = null)
    {
        caller.RequireOperator();
        var code = Check(draft);
        await using var catalog = folder.OpenCatalog();
        await using var transaction = await catalog.Database.BeginTransactionAsync();
        var subject =
            draft.Id == 0
                ? await AddAsync(catalog, caller, draft, code)
                : await ChangeAsync(catalog, caller, draft, code, seen);

        var isCodeOfWithdrawn = await catalog.Subjects.AnyAsync(other =>
            other.StudyId == subject.StudyId && other.Code == code && other.WithdrawnUtc != null
        );
        var conflict = isCodeOfWithdrawn
            ? $"This study already has a subject {code}, who withdrew. A code is not given out twice."
            : $"This study already has a subject {code}.";
        await catalog.SaveUniqueAsync(conflict);
        await transaction.CommitAsync();
        return subject.Id;
    }

    /// <summary>Refuses impossible dates and codes, and returns the code as it is to be stored.</summary>
    public string Check(Subject draft)
    {
        CheckDates(draft);
        return CheckedCode(draft.Code);
    }

    private static async Task<Subject> AddAsync(CatalogContext catalog, Caller caller, Subject draft, string code)
    {
        var study = await catalog.RequireStudyAsync(caller, draft.StudyId);
        var subject = new Subject { StudyId = study.Id, Code = code };
        CopyDetails(draft, subject);
        catalog.Subjects.Add(subject);
        catalog.Audit(caller, AuditAction.Created, study.Id, DescribeNew(subject));
        return subject;
    }

    private static async Task<Subject> ChangeAsync(
        CatalogContext catalog,
        Caller caller,
        Subject draft,
        string code,
        Subject? seen
    )
    {
        var subject = await catalog.RequireSubjectAsync(caller, draft.Id);
        Edit.Revise(catalog, caller, subject, seen);
        if (draft.ConsentDate is null && await catalog.Sessions.AnyAsync(session => session.SubjectId == draft.Id))
        {
            throw new InputException(
                $"{subject.Code} has sessions, so the date of consent cannot be cleared. "
                    + "If they take their consent back, use Withdraw."
            );
        }

        var changes = DescribeChanges(subject, draft, code);
        if (changes.Length > 0)
        {
            catalog.Audit(caller, AuditAction.Changed, subject.StudyId, $"Subject {subject.Code}: {changes}");
        }

        subject.Code = code;
        CopyDetails(draft, subject);
        return subject;
    }

    private static void CopyDetails(Subject from, Subject to)
    {
        to.BirthYear = from.BirthYear;
        to.Sex = from.Sex;
        to.Handedness = from.Handedness;
        to.ConsentDate = from.ConsentDate;
    }

    // Only the fields' names go to the audit log, since their values may have to be erased.
    private static string DescribeChanges(Subject stored, Subject draft, string code)
    {
        (bool IsChanged, string Words)[] fields =
        [
            (code != stored.Code, $"code, now {code}"),
            (draft.BirthYear != stored.BirthYear, "birth year"),
            (draft.Sex != stored.Sex, "sex"),
            (draft.Handedness != stored.Handedness, "handedness"),
            (draft.ConsentDate != stored.ConsentDate, "consent"),
        ];
        return string.Join(", ", fields.Where(field => field.IsChanged).Select(field => field.Words));
    }

    // The code goes into file names and exported headers, and a person's full name would not fit the pattern.
    private static string CheckedCode(string typed)
    {
        var code = TypedText.Required(typed, "subject's code", MaxCodeLength);
        var hasOnlyAllowedLetters = code.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_');
        if (!char.IsAsciiLetterOrDigit(code[0]) || !hasOnlyAllowedLetters)
        {
            throw new InputException(
                "A subject's code is a pseudonym such as P-017: letters A to Z, digits, - and _, "
                    + "starting with a letter or digit."
            );
        }

        return code;
    }

    private void CheckDates(Subject draft)
    {
        // Tomorrow is allowed, since the user's time zone may be ahead of the server's.
        var latestDate = DateOnly.FromDateTime(time.GetUtcNow().UtcDateTime).AddDays(1);
        if (draft.BirthYear < MinYear || draft.BirthYear > latestDate.Year)
        {
            throw new InputException(
                $"The birth year must be from {MinYear} to {latestDate.Year}, not {draft.BirthYear}."
            );
        }

        if (draft.ConsentDate > latestDate)
        {
            throw new InputException("The date of consent is in the future.");
        }

        if (draft.ConsentDate?.Year < MinYear)
        {
            throw new InputException(
                $"The date of consent is in the year {draft.ConsentDate.Value.Year}. Type all four digits of the year."
            );
        }

        if (draft.ConsentDate?.Year < draft.BirthYear)
        {
            throw new InputException($"The date of consent is before the birth year, {draft.BirthYear}.");
        }
    }
}
