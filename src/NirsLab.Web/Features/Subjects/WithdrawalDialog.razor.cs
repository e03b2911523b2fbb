using Microsoft.AspNetCore.Components;
using MudBlazor;
using NirsLab.Lab.Subjects;
using NirsLab.Storage.Backups;

namespace NirsLab.Web.Features.Subjects;

/// <summary>
/// The dialog that lists what withdrawing a subject erases, and erases it once their code has been typed.
/// </summary>
public sealed partial class WithdrawalDialog
{
    private Erasure? _erasure;
    private string _typedCode = "";
    private bool _isOpen;

    [Parameter]
    public EventCallback Withdrawn { get; set; }

    [Inject]
    private WithdrawalService Withdrawals { get; set; } = null!;

    [Inject]
    private ISnackbar Notices { get; set; } = null!;

    internal Task OpenAsync(int subjectId) =>
        AttemptAsync(async caller =>
        {
            _erasure = await Withdrawals.ListAsync(caller, subjectId);
            _typedCode = "";
            _isOpen = true;
            StateHasChanged();
        });

    private static string ContentsOf(SubjectCopy copy) =>
        copy.SessionCount == 0 ? "their details and notes" : Wording.Count(copy.SessionCount, "session");

    private async Task WithdrawAsync(Caller caller)
    {
        var erasure = _erasure!;
        var warning = await Withdrawals.WithdrawAsync(caller, erasure, _typedCode);
        var message = $"{erasure.Subject.Code} is withdrawn.";
        if (warning is null)
        {
            Notices.Add(message);
        }
        else
        {
            Notices.Add($"{message} {warning}", Severity.Warning, options => options.RequireInteraction = true);
        }
    }
}
