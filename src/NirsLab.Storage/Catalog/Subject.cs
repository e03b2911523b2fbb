namespace NirsLab.Storage.Catalog;

/// <summary>A pseudonym. There is no field for a name on purpose.</summary>
public sealed class Subject
{
    public int Id { get; set; }

    public int StudyId { get; set; }

    public Study? Study { get; set; }

    public string Code { get; set; } = "";

    public int? BirthYear { get; set; }

    public Sex Sex { get; set; }

    public Handedness Handedness { get; set; }

    public DateOnly? ConsentDate { get; set; }

    /// <summary>Of a subject who withdrew, only the code is left.</summary>
    public DateTime? WithdrawnUtc { get; set; }

    internal void RequireConsent()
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

    /// <summary>To within a year, since only the year of birth is kept.</summary>
    internal int? AgeIn(DateTime moment) => moment.Year - BirthYear is >= 0 and var age ? age : null;
}

public enum Sex
{
    Unknown,
    Female,
    Male,
    Other,
}

public enum Handedness
{
    Unknown,
    Right,
    Left,
    Both,
}
