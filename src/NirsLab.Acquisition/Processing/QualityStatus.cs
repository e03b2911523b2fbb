using NirsLab.Analysis.Quality;
using NirsLab.Signal;

namespace NirsLab.Acquisition.Processing;

/// <summary>Holds the present quality of one stream.</summary>
public sealed record QualityStatus(
    StreamInfo Stream,
    IReadOnlyList<SiteState> Sites,
    IReadOnlyList<Reseating> Advice,
    QualityReport? Report
);
