using Microsoft.AspNetCore.Components;
using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Decoding.Validation;
using NirsLab.Analysis.Sessions;
using NirsLab.Lab.Decoders;
using NirsLab.Storage.Sessions;
using NirsLab.Web.Charts;

namespace NirsLab.Web.Features.Decoders;

/// <summary>
/// Shows what a decoder decided during a session, and checks that the stored samples give the same again.
/// </summary>
public sealed partial class SessionDecoderPanel
{
    private Figure? _figure;
    private string _score = "";
    private List<string> _otherSubjects = [];
    private string? _outcome;
    private CancellationTokenSource? _recomputing;

    [Parameter, EditorRequired]
    public string SessionId { get; set; } = "";

    [Parameter, EditorRequired]
    public DecoderSetup Setup { get; set; } = null!;

    [Parameter, EditorRequired]
    public IReadOnlyList<DecoderDecision> Decisions { get; set; } = [];

    [Parameter]
    public IReadOnlyList<Marker> Markers { get; set; } = [];

    /// <summary>This is false while the session runs, when samples are stored ahead of their decisions.</summary>
    [Parameter]
    public bool CanRecompute { get; set; }

    [Inject]
    private DecoderService Decoders { get; set; } = null!;

    protected override void OnInitialized()
    {
        _figure = Decisions.Count == 0 ? null : DecoderFigures.Decisions(Setup.Decoder.Design, Decisions, Markers);
        _score = Score();
    }

    protected override Task OnInitializedAsync() =>
        AttemptAsync(async caller =>
            _otherSubjects = await Decoders.LearnedOnlyFromOthersAsync(caller, SessionId, Setup.Name)
        );

    private static string Describe(Recomputation result)
    {
        if (result.FirstDifferenceSeconds is not { } seconds)
        {
            return $"All {result.Stored} decisions came out the same, bit for bit.";
        }

        if (result.Same == result.Stored)
        {
            return $"All {result.Stored} stored decisions came out the same. "
                + $"The samples give {result.Recomputed - result.Stored} more, from {seconds:0.0} s on.";
        }

        return $"Only {result.Same} of {result.Stored} decisions came out the same. "
            + $"The first difference is at {seconds:0.0} s.";
    }

    private string Score()
    {
        if (Setup.IsOnTrainingData)
        {
            return "The decoder learned from this very recording, so no accuracy is given.";
        }

        var accuracy = RunningScore.Of(Setup.Decoder.Design, Decisions);
        return accuracy is null
            ? "It has no accuracy here, since not each of its classes was cued."
            : $"Live, it reached {Validation.Figures(accuracy)}.";
    }

    private string Abstentions()
    {
        var count = Decisions.Count(decision => decision.Abstention is not null);
        return count == 0 ? "" : $"It abstained on {count} of {Decisions.Count} windows.";
    }

    private async Task RecomputeAsync()
    {
        using var recomputing = CancellationTokenSource.CreateLinkedTokenSource(Closing);
        _recomputing = recomputing;
        await AttemptAsync(async caller =>
        {
            var result = await Decoders.RecomputeAsync(caller, SessionId, recomputing.Token);
            _outcome = Describe(result);
        });
        _recomputing = null;
    }
}
