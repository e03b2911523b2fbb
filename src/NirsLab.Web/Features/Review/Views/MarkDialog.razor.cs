using NirsLab.Signal;
using NirsLab.Web.Components.Forms;

namespace NirsLab.Web.Features.Review.Views;

/// <summary>The dialog in which a reviewer marks a stretch of time or a channel as bad.</summary>
public sealed partial class MarkDialog
{
    private Annotation _draft = new();
    private double? _toSeconds;
    private bool _isOpen;

    private bool IsSpan => _draft.Kind == AnnotationKind.BadSpan;

    private IEnumerable<(string, string)> SiteOptions =>
        SelectOptions.OfTexts(Review.Header.Streams.SelectMany(Site.In).Select(site => site.Name));

    public void OpenForSpan(double? fromSeconds, double? toSeconds)
    {
        _toSeconds = toSeconds;
        Open(new Annotation { Kind = AnnotationKind.BadSpan, OnsetSeconds = fromSeconds });
    }

    public void OpenForChannel(string? site) => Open(new Annotation { Kind = AnnotationKind.BadChannel, Label = site });

    private void Open(Annotation draft)
    {
        _draft = draft;
        _isOpen = true;
        StateHasChanged();
    }

    private Task SaveAsync(Caller caller)
    {
        // A span with a missing start or end gets a length of 0, which the review service refuses with a message.
        _draft.DurationSeconds = (_toSeconds - _draft.OnsetSeconds) ?? 0;
        return AnnotateAsync(caller, _draft);
    }
}
