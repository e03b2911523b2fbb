using Microsoft.AspNetCore.Components;
using NirsLab.Analysis.Events;
using NirsLab.Lab.Sessions;

namespace NirsLab.Web.Features.Review.Views;

/// <summary>Lists a session's events, and lets a reviewer amend them or import more from a table.</summary>
public sealed partial class EventsPanel
{
    private const int RowsPerPage = 25;

    private static readonly (AnnotationKind, string)[] KindOptions =
    [
        (AnnotationKind.CorrectedEvent, "Happened as below"),
        (AnnotationKind.RemovedEvent, "Did not happen: leave it out"),
    ];

    private Annotation _draft = new();
    private bool _isAmending;

    [Inject]
    private EventTables EventTables { get; set; } = null!;

    private void Amend(SessionEvent entry, Marker marker)
    {
        // The marker of a cue that was not shown has a label that says so, which a correction should not start from.
        var label = entry is CueEvent cue ? cue.Condition : marker.Label;
        _draft = new Annotation
        {
            Kind = AnnotationKind.CorrectedEvent,
            EventId = entry.Id,
            OnsetSeconds = marker.OnsetSeconds,
            DurationSeconds = marker.DurationSeconds,
            Label = label,
        };
        _isAmending = true;
    }

    private Task<IReadOnlyList<string>> ImportAsync(Caller caller, byte[] table) =>
        EventTables.ImportAsync(caller, Review.Session.Id, table);

    private async Task RemoveImportedAsync()
    {
        const string Consequence = "Those that were recorded with the session stay.";
        if (!await ConfirmAsync("Remove the imported events?", Consequence, "Remove"))
        {
            return;
        }

        await AttemptAsync(caller => EventTables.RemoveImportedAsync(caller, Review.Session.Id, Review.Session));
        await Page.Reopen();
    }
}
