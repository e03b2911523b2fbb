namespace NirsLab.Tests.Support.Lab;

/// <summary>
/// Names who makes a request. The outsider is an operator, and like the administrator no member of the study.
/// </summary>
internal enum Asker
{
    Anonymous,
    Screen,
    Outsider,
    Supervisor,
    Operator,
    Administrator,
}

/// <summary>
/// Lists what each <see cref="Asker"/> gets from everything that the server offers. A line holds one answer for each
/// asker, in the order of that enum. A new route, page or hub method needs a line here.
/// </summary>
internal static class AccessTable
{
    public const string NoMember = "not a member";
    public const string NoOperator = "needs an operator";
    public const string NoAdministrator = "needs an administrator";
    public const string SignedIn = "/signin /signin 200 200 200 200";

    private const string Anyone = "200 200 200 200 200 200";
    private const string Users = "401 401 200 200 200 200";
    private const string Members = "401 401 404 200 200 404";

    /// <summary>Gives the HTTP status with which each route answers.</summary>
    public static Dictionary<string, string> Routes { get; } =
        new()
        {
            ["GET /healthz"] = Anyone,
            ["GET /screen"] = Anyone,
            ["POST /screen/pair"] = "400 400 400 400 400 400",
            ["GET /screen/rig"] = "401 200 401 401 401 401",
            ["GET /screen/media/{hash}"] = "401 200 401 401 401 401",
            ["GET /api/v1/openapi.json"] = Users,
            ["GET /api/v1/audit"] = Users,
            ["GET /api/v1/pipelines/{id:int}/export"] = Users,
            ["GET /api/v1/sessions"] = Users,
            ["GET /api/v1/sessions/{id}"] = Members,
            ["GET /api/v1/sessions/{id}/export"] = Members,
            ["GET /api/v1/sessions/{id}/report"] = Members,
            ["GET /api/v1/sessions/{id}/events"] = Members,
            ["GET /api/v1/sessions/{id}/feedback"] = Members,
            ["POST /api/v1/sessions/{id}/markers"] = "401 401 404 403 200 404",
            ["GET /api/v1/studies/{id:int}/subjects"] = Members,
            ["GET /api/v1/studies/{id:int}/bids"] = Members,
            ["GET /api/v1/studies/{id:int}/media/{hash}"] = Members,
            ["GET /api/v1/protocols/{id:int}/export"] = Members,
            ["PUT /api/v1/imports/{id:guid}"] = "401 401 404 404 204 404",
            ["GET /api/v1/{**unknown}"] = "401 401 404 404 404 404",
            ["POST /hubs/live/negotiate"] = Users,
            ["POST /hubs/screen/negotiate"] = "401 200 401 401 401 401",

            // These requests name no connection, so an asker who is let in gets 400.
            ["GET /hubs/live"] = "401 401 400 400 400 400",
            ["GET /hubs/screen"] = "401 400 401 401 401 401",
            ["GET /_blazor"] = "302 302 400 400 400 400",
            ["POST /_blazor/negotiate"] = "302 302 200 200 200 200",
            ["POST /_blazor/disconnect/"] = "302 302 400 400 400 400",
            ["GET /_blazor/initializers/"] = "302 302 200 200 200 200",
            ["GET /_framework/opaque-redirect"] = "302 302 400 400 400 400",
        };

    /// <summary>Gives the status or the redirection of the pages that show nothing of the lab.</summary>
    public static Dictionary<string, string> StaticPages { get; } =
        new()
        {
            ["/signin"] = Anyone,
            ["/signout"] = Anyone,
            ["/welcome"] = Anyone,
            ["/setup"] = Anyone,
            ["/{*Path:nonfile}"] = SignedIn,
        };

    /// <summary>
    /// Gives the words that show a page has loaded, for the outsider, supervisor, operator and administrator. The other
    /// two are sent to sign in.
    /// </summary>
    public static Dictionary<string, string[]> Pages { get; } =
        new()
        {
            ["/"] = ForUsers("Subject screen"),
            ["/rigs"] = ForUsers("Subject screen"),
            ["/rigs/{RigId:int}"] = ForMembers("P-01"),
            ["/rigs/{RigId:int}/devices"] = ForOperators("Test connection"),
            ["/sessions"] = ForMembers("P-01", "no sessions yet"),
            ["/sessions/{Id}"] = ForMembers("P-01"),
            ["/sessions/{Id}/detectors"] = ForMembers("P-01"),
            ["/protocols"] = ForMembers("Long run", "member of none"),
            ["/protocols/{Id:int}"] = ForMembers("Long run"),
            ["/decoders"] = ForMembers("Hand decoder", "Record a calibration"),
            ["/decoders/new"] = ForMembers("P-01", "no finished session"),
            ["/decoders/{Id:int}"] = ForMembers("Hand decoder"),
            ["/subjects"] = ForMembers("P-01", "member of none"),
            ["/studies"] = ["no study", "Holds", "Holds", "Holds"],
            ["/studies/{Id:int}"] = ForMembers("P-01"),
            ["/pipelines"] = ForUsers("Plain"),
            ["/pipelines/new"] = ForUsers("Add a stage"),
            ["/pipelines/{Id:int}"] = ForUsers("Add a stage"),
            ["/montages"] = ForUsers("Bilateral motor"),
            ["/montages/new"] = ForUsers("Name"),
            ["/montages/{Id:int}"] = ForUsers("Name"),
            ["/import"] = ["subject", NoOperator, "Drop", "subject"],
            ["/audit"] = ["Nothing has happened", "P-01", "P-01", "members only"],
            ["/tokens"] = ForUsers("You have no tokens"),
            ["/users"] = ForAdministrators("outsider"),
            ["/lab"] = ForAdministrators("Backups"),
        };

    /// <summary>
    /// Says whether a hub refuses the connection (401), answers with nothing (nil), or answers (yes).
    /// </summary>
    public static Dictionary<string, string> HubMethods { get; } =
        new()
        {
            ["live Clock"] = "401 401 yes yes yes yes",
            ["live Watch"] = "401 401 nil yes yes nil",
            ["live Follow"] = "401 401 nil yes yes nil",
            ["live Feedback"] = "401 401 nil yes yes nil",
            ["live Inspect"] = "401 401 nil yes yes nil",
            ["screen Clock"] = "401 yes 401 401 401 401",
            ["screen Beat"] = "401 yes 401 401 401 401",
            ["screen Follow"] = "401 yes 401 401 401 401",
            ["screen Feedback"] = "401 yes 401 401 401 401",
            ["screen Report"] = "401 yes 401 401 401 401",
        };

    private static string[] ForUsers(string words) => [words, words, words, words];

    private static string[] ForMembers(string words, string otherwise = NoMember) =>
        [otherwise, words, words, otherwise];

    private static string[] ForOperators(string words) => [words, NoOperator, words, words];

    private static string[] ForAdministrators(string words) =>
        [NoAdministrator, NoAdministrator, NoAdministrator, words];
}
