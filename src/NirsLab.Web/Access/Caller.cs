using NirsLab.Acquisition;

namespace NirsLab.Web.Access;

/// <summary>Who is asking. Every service takes one, so pages, hubs and the API pass the same checks.</summary>
internal sealed record Caller(string Id, string Name, Role Role)
{
    public bool CanOperate => Role is Role.Operator or Role.Administrator;

    public bool IsAdministrator => Role == Role.Administrator;

    public Person AsOperator() =>
        CanOperate ? new Person(Id, Name) : throw new InputException("Supervisors watch and review. This needs an operator.");

    public void RequireOperator() => AsOperator();

    public void RequireAdministrator()
    {
        if (!IsAdministrator)
        {
            throw new InputException("This needs an administrator.");
        }
    }
}
