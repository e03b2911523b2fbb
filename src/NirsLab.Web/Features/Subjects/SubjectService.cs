using Microsoft.EntityFrameworkCore;

namespace NirsLab.Web.Features.Subjects;

internal sealed class SubjectService(LabFolder folder, TimeProvider time)
{
    private const int EarliestBirthYear = 1900;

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

    /// <summary>A subject stays in the study that it was created in, along with its sessions.</summary>
    public async Task<int> SaveAsync(Caller caller, Subject draft)
    {
        caller.RequireOperator();
        var code = Check(draft);
        await using var catalog = folder.OpenCatalog();
        await using var transaction = await catalog.Database.BeginTransactionAsync();
        var subject =
            draft.Id == 0
                ? catalog
                    .Subjects.Add(
                        new Subject
                        {
                            StudyId = (
                                await catalog
                                    .StudiesOf(caller)
                                    .RequireAsync(study => study.Id == draft.StudyId, "study")
                            ).Id,
                        }
                    )
                    .Entity
                : await catalog.SubjectsOf(caller).RequireAsync(candidate => candidate.Id == draft.Id, "subject");
        if (draft.ConsentDate is null && await catalog.Sessions.AnyAsync(session => session.SubjectId == draft.Id))
        {
            throw new InputException(
                $"{subject.Code} has sessions, so the date of consent cannot be cleared. If they take their consent back, use Withdraw."
            );
        }

        var earlierCode = subject.Code;
        subject.Code = code;
        subject.BirthYear = draft.BirthYear;
        subject.Sex = draft.Sex;
        subject.Handedness = draft.Handedness;
        subject.ConsentDate = draft.ConsentDate;
        var changed = catalog.ChangedFields(
            subject,
            (nameof(Subject.Code), $"code, now {code}"),
            (nameof(Subject.BirthYear), "birth year"),
            (nameof(Subject.Sex), "sex"),
            (nameof(Subject.Handedness), "handedness"),
            (nameof(Subject.ConsentDate), "consent")
        );
        if (draft.Id == 0 || changed.Length > 0)
        {
            catalog.Audit(
                caller,
                AuditTrail.SavedAs(draft.Id == 0),
                subject.StudyId,
                draft.Id == 0 ? Describe(subject) : $"Subject {earlierCode}: {changed}"
            );
        }

        var isWithdrawn = await catalog.Subjects.AnyAsync(other =>
            other.StudyId == subject.StudyId && other.Code == code && other.WithdrawnUtc != null
        );
        await catalog.SaveUniqueAsync(
            $"This study already has a subject {code}{(isWithdrawn ? ", who withdrew. A code is not given out twice" : "")}."
        );
        await transaction.CommitAsync();
        return subject.Id;
    }

    public static (int? Id, string Label) AsOption(Subject subject) =>
        (
            subject.Id,
            $"{subject.Code} · {subject.Study?.Name}{(subject.ConsentDate is null ? " (no consent yet)" : "")}"
        );

    public static string Describe(Subject added) =>
        $"Subject {added.Code}, {(added.ConsentDate is null ? "without" : "with")} consent";

    /// <summary>Returns the code as it is to be stored.</summary>
    public string Check(Subject draft)
    {
        CheckDates(draft);
        return CheckedCode(draft.Code);
    }

    // The code goes into file names and exported headers, and a name would not fit the pattern.
    private static string CheckedCode(string typed)
    {
        if (
            !(
                TypedText.Required(typed, "subject's code", 32) is var code
                && char.IsAsciiLetterOrDigit(code[0])
                && code.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_')
            )
        )
        {
            throw new InputException(
                "A subject's code is a pseudonym such as P-017: letters A to Z, digits, - and _, starting with a letter or digit."
            );
        }

        return code;
    }

    private void CheckDates(Subject draft)
    {
        // A day's grace, since the user's time zone may be ahead of the server's.
        var latest = DateOnly.FromDateTime(time.GetUtcNow().UtcDateTime).AddDays(1);
        if (draft.BirthYear < EarliestBirthYear || draft.BirthYear > latest.Year)
        {
            throw new InputException(
                $"The birth year must be from {EarliestBirthYear} to {latest.Year}, not {draft.BirthYear}."
            );
        }

        if (draft.ConsentDate > latest)
        {
            throw new InputException("The date of consent is in the future.");
        }

        if (draft.ConsentDate?.Year < draft.BirthYear)
        {
            throw new InputException($"The date of consent is before the birth year, {draft.BirthYear}.");
        }
    }
}
