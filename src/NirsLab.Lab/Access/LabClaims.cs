using System.Security.Claims;

namespace NirsLab.Lab.Access;

/// <summary>Names what a cookie or a token says besides who its user is.</summary>
public static class LabClaims
{
    public const string SignIn = "nirslab:sign-in";
    public const string TokenName = "nirslab:token";

    /// <summary>Returns the id of a browser's sign-in, or null for a caller who came in another way.</summary>
    public static Guid? SignInId(this ClaimsPrincipal? principal) =>
        Guid.TryParse(principal?.FindFirstValue(SignIn), out var id) ? id : null;
}
