namespace NirsLab.Storage.Catalog;

/// <summary>A subject, who is known only by a pseudonym. There is deliberately no field for a name.</summary>
public sealed class Subject : Revised
{
    public int Id { get; set; }

    public int StudyId { get; set; }

    public Study? Study { get; set; }

    public string Code { get; set; } = "";

    public int? BirthYear { get; set; }

    public Sex Sex { get; set; }

    public Handedness Handedness { get; set; }

    public DateOnly? ConsentDate { get; set; }

    /// <summary>This is when the subject withdrew, if they did. Only their code is kept after that.</summary>
    public DateTime? WithdrawnUtc { get; set; }

    /// <summary>This is set once the catalog has been rewritten after a withdrawal, and holds no trace of it.</summary>
    public bool IsScrubbed { get; set; }

    public void RequireConsent()
    {
        if (ConsentDate is null)
        {
            throw new InputException(
                WithdrawnUtc is null
                    ? $"No consent is recorded for {Code}. Enter its date under Subjects first."
                    : $"{Code} has withdrawn."
            );
        }
    }

    /// <summary>Returns the subject's age to within a year, since only the year of birth is kept.</summary>
    public int? AgeIn(DateTime date)
    {
        var age = date.Year - BirthYear;
        return age >= 0 ? age : null;
    }
}

/// <summary>Records a subject's sex.</summary>
public enum Sex
{
    Unknown,
    Female,
    Male,
    Other,
}

/// <summary>Records which hand a subject prefers.</summary>
public enum Handedness
{
    Unknown,
    Right,
    Left,
    Both,
}
