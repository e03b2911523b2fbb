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

    /// <summary>To within a year, since only the year of birth is kept.</summary>
    public int? AgeIn(DateTime moment) => moment.Year - BirthYear is >= 0 and var age ? age : null;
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
