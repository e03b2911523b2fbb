using NirsLab.Acquisition;

namespace NirsLab.Web.Access;

/// <summary>Who is asking. Every service takes one, so pages, hubs and the API pass the same checks.</summary>
internal sealed record Caller(string Id, string Name, Role Role)
{
    public bool CanOperate => Role is Role.Operator or Role.Administrator;

    public bool IsAdministrator => Role == Role.Administrator;

    /// <summary>Lets a route take the caller as a parameter.</summary>
    public static async ValueTask<Caller?> BindAsync(HttpContext http) =>
        await http.RequestServices.GetRequiredService<LabAccess>().FindAsync(http.User);

    public Person AsOperator()
    {
        if (!CanOperate)
        {
            throw new RoleException("Supervisors watch and review. This needs an operator.");
        }

        return new Person(Id, Name);
    }

    public void RequireOperator() => AsOperator();

    public void RequireAdministrator()
    {
        if (!IsAdministrator)
        {
            throw new RoleException("This needs an administrator.");
        }
    }
}
