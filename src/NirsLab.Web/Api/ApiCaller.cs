namespace NirsLab.Web.Api;

/// <summary>Lets a route take the signed-in user as a parameter, and pass it to a service as its caller.</summary>
internal sealed record ApiCaller(string Id, string Name, Role Role) : Caller(Id, Name, Role)
{
    public static async ValueTask<ApiCaller?> BindAsync(HttpContext http)
    {
        var caller = await http.RequestServices.GetRequiredService<LabAccess>().FindAsync(http.User);
        return caller is null
            ? null
            : new ApiCaller(caller.Id, caller.Name, caller.Role) { TokenName = caller.TokenName };
    }
}
