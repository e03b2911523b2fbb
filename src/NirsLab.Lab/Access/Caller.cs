using NirsLab.Acquisition;

namespace NirsLab.Lab.Access;

/// <summary>The user who is asking. Every service takes one, so pages, hubs and the API pass the same checks.</summary>
public record Caller(string Id, string Name, Role Role)
{
    /// <summary>The name of the API token through which the user is acting, if they are.</summary>
    public string? TokenName { get; init; }

    public bool CanOperate => Role is Role.Operator or Role.Administrator;

    public bool IsAdministrator => Role == Role.Administrator;

    /// <summary>
    /// Returns the name and id by which a live session knows its operator. Refuses a caller who is no operator.
    /// </summary>
    public Person AsLiveSessionOperator()
    {
        RequireOperator();
        return new Person(Id, Name);
    }

    public void RequireOperator()
    {
        if (!CanOperate)
        {
            throw new RoleException("Supervisors watch and review. This needs an operator.");
        }
    }

    public void RequireAdministrator()
    {
        if (!IsAdministrator)
        {
            throw new RoleException("This needs an administrator.");
        }
    }
}
