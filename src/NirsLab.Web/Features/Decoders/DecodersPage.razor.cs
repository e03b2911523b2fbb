using Microsoft.AspNetCore.Components;
using NirsLab.Analysis.Statistics;
using NirsLab.Lab.Decoders;

namespace NirsLab.Web.Features.Decoders;

/// <summary>The page that lists the decoders of the user's studies.</summary>
public sealed partial class DecodersPage
{
    private List<Row>? _rows;

    [Inject]
    private DecoderService Decoders { get; set; } = null!;

    private List<Row>? Shown =>
        _rows?.FindAll(row =>
            MatchesSearch(row.Saved.Name, row.Saved.Classes, row.Saved.Study?.Name, row.SubjectCodes)
        );

    private protected override async Task LoadAsync(Caller caller)
    {
        var decoders = await Decoders.ListAsync(caller);
        _rows = decoders.ConvertAll(RowOf);
    }

    private static Row RowOf(SavedDecoder saved)
    {
        var codes = saved.TrainedOn.Select(session => session.Subject?.Code).Distinct();
        return new Row(saved, saved.Validation().Accuracy, string.Join(", ", codes));
    }

    private sealed record Row(SavedDecoder Saved, Accuracy Accuracy, string SubjectCodes);
}
