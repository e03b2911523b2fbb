namespace NirsLab.Web.Features.Screens;

/// <summary>
/// The page that the subject sees. It is a document of its own, with no Blazor circuit, since a subject must never see
/// a reconnect banner or an error page.
/// </summary>
public sealed partial class ScreenPage;
