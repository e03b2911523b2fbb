using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Audit;
using NirsLab.Web.Components.Forms;

namespace NirsLab.Web.Features.Audit;

/// <summary>The page that lists who did what in the user's studies, newest first.</summary>
public sealed partial class AuditPage
{
    private const int PageSize = 100;

    private List<AuditRow>? _rows;
    private AuditAction? _action;
    private int _limit = PageSize;

    [Inject]
    private AuditService Audit { get; set; } = null!;

    private static IEnumerable<(AuditAction?, string)> ActionOptions =>
        SelectOptions.OfEnum<AuditAction>(TitleOf).OrNone("Any");

    private protected override async Task LoadAsync(Caller caller) =>
        _rows = await Audit.ListAsync(caller, Search, _action, _limit);

    private static string TitleOf(AuditAction action) =>
        action switch
        {
            AuditAction.SignedIn => "Signed in",
            AuditAction.SignedOut => "Signed out",
            _ => $"{action}",
        };

    private Task ShowMoreAsync()
    {
        _limit += PageSize;
        return ReloadAsync();
    }
}
