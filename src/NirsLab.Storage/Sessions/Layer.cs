using NirsLab.Signal;
using NirsLab.Signal.Quality;
using NirsLab.Storage.Catalog;

namespace NirsLab.Storage.Sessions;

/// <summary>What has been laid over a session since it was recorded.</summary>
/// <param name="Annotations">Those that stand, oldest first.</param>
internal sealed record Layer(IReadOnlyList<SessionEvent> Added, IReadOnlyList<Annotation> Annotations)
{
    public static Layer None { get; } = new([], []);

    public IReadOnlyList<(double From, double To)> BadSpans =>
        [
            .. Annotations
                .Where(note => note.Kind == AnnotationKind.BadSpan)
                .Select(span => (span.OnsetSeconds!.Value, span.OnsetSeconds.Value + span.DurationSeconds)),
        ];

    public IReadOnlySet<string> BadSites =>
        Annotations.Where(note => note.Kind == AnnotationKind.BadChannel).Select(note => note.Label!).ToHashSet();

    /// <summary>The recording with NaN in what is marked bad.</summary>
    public Recording Blanked(Recording recording)
    {
        var spans = BadSpans;
        var bad = BadSites;
        return spans.Count + bad.Count == 0
            ? recording
            : recording with
            {
                Streams =
                [
                    .. recording.Streams.Select(stream =>
                        Masks.Apply(
                            stream,
                            [
                                .. Site.In(stream.Info)
                                    .SelectMany(site => Changes(site.Name))
                                    .OrderBy(change => change.Seconds),
                            ]
                        )
                    ),
                ],
            };

        // Spans may overlap, so one that ends inside another unmasks nothing.
        IEnumerable<MaskChange> Changes(string site) =>
            bad.Contains(site)
                ? [new(double.NegativeInfinity, site, true)]
                : spans
                    .SelectMany(span => new[] { span.From, span.To })
                    .Select(seconds => new MaskChange(
                        seconds,
                        site,
                        spans.Any(span => seconds >= span.From && seconds < span.To)
                    ));
    }

    internal IEnumerable<SessionEvent> Over(IEnumerable<SessionEvent> recorded)
    {
        var changes = Annotations
            .Where(note => note.EventId is not null)
            .GroupBy(note => note.EventId!.Value)
            .ToDictionary(own => own.Key, own => own.Last());
        return recorded
            .Concat(Added)
            .Select(entry =>
                (changes.GetValueOrDefault(entry.Id), entry) switch
                {
                    ({ Kind: AnnotationKind.RemovedEvent }, _) => null,
                    ({ OnsetSeconds: { } onset, Label: { } label } change, CueEvent cue) => cue with
                    {
                        OnsetSeconds = onset,
                        DurationSeconds = change.DurationSeconds,
                        Condition = label,
                        NotShown = false,
                        CutShort = false,
                        CorrectedBy = change.Author,
                    },
                    ({ OnsetSeconds: { } onset, Label: { } label } change, MarkerEvent marker) => marker with
                    {
                        OnsetSeconds = onset,
                        DurationSeconds = change.DurationSeconds,
                        Label = label,
                        CorrectedBy = change.Author,
                    },
                    _ => entry,
                }
            )
            .OfType<SessionEvent>()
            .OrderBy(entry => entry.OnsetSeconds);
    }
}
