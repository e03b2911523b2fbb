namespace NirsLab.Web.Features.Accounts;

/// <summary>Holds what was typed into a sign-in or password form.</summary>
internal sealed class Credentials
{
    public string Name { get; set; } = "";

    public string Password { get; set; } = "";

    public string Repeated { get; set; } = "";

    public string NewPassword()
    {
        if (Password != Repeated)
        {
            throw new InputException("The two passwords differ.");
        }

        return Password;
    }
}
