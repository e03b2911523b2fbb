using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Imports;
using NirsLab.Lab.Montages;
using NirsLab.Lab.Subjects;

namespace NirsLab.Web.Features.Imports;

/// <summary>The page on which an operator uploads recordings from other programs, and makes sessions of them.</summary>
public sealed partial class ImportPage : IAsyncDisposable
{
    private readonly List<string> _paths = [];
    private List<Subject>? _subjects;
    private List<SavedMontage> _montages = [];
    private DroppedFiles? _drop;

    [Inject]
    private ImportService Imports { get; set; } = null!;

    [Inject]
    private SubjectService Subjects { get; set; } = null!;

    [Inject]
    private MontageService Montages { get; set; } = null!;

    public ValueTask DisposeAsync()
    {
        Dispose();
        if (_drop is not null)
        {
            Imports.End(_drop);
        }

        return ValueTask.CompletedTask;
    }

    private protected override async Task LoadAsync(Caller caller)
    {
        _montages = await Montages.ListAsync();
        _subjects = await Subjects.ListAsync(caller);

        // If the user has left meanwhile, nothing would delete a folder that is made now.
        Closing.ThrowIfCancellationRequested();
        _drop ??= Imports.Begin(caller);
    }

    private void ShowNewFiles() => _paths.InsertRange(0, _drop!.TakeNew());
}
