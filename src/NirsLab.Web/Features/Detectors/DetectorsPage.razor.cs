using Microsoft.AspNetCore.Components;
using NirsLab.Analysis.Detectors.Comparison;
using NirsLab.Lab.Detectors;
using NirsLab.Lab.Sessions;

namespace NirsLab.Web.Features.Detectors;

public sealed partial class DetectorsPage
{
    private const int MostLabels = 24;
    private static readonly (double, string)[] WindowOptions =
    [
        (6, "6 s"),
        (9, "9 s"),
        (12, "12 s"),
        (15, "15 s"),
        (20, "20 s"),
    ];
    private static readonly (double, string)[] ThresholdOptions =
    [
        (1, "1 SD"),
        (2, "2 SD"),
        (3, "3 SD"),
        (4, "4 SD"),
        (6, "6 SD"),
    ];
    private static readonly (RestRadius, string)[] RadiusOptions =
    [
        (RestRadius.Mean, "Mean at rest"),
        (RestRadius.Maximum, "Maximum at rest"),
    ];

    private Session? _session;
    private DetectorSettings _settings = new();
    private IReadOnlyList<string> _labels = [];
    private DetectorComparison? _comparison;
    private string? _obstacle;
    private CancellationTokenSource? _work;

    [Parameter]
    public string Id { get; set; } = "";

    [Inject]
    private DetectorService Detectors { get; set; } = null!;

    [Inject]
    private SessionService Sessions { get; set; } = null!;

    private protected override async Task LoadAsync(Caller caller)
    {
        if (_session?.Id != Id)
        {
            _session = await Sessions.GetAsync(caller, Id);
            _labels = [];
            _comparison = null;
            await CompareAsync(new DetectorSettings());
        }
    }

    private Task ToggleAsync(string label) =>
        CompareAsync(
            _settings with
            {
                RestLabels = _settings.RestLabels.Contains(label)
                    ? [.. _settings.RestLabels.Except([label])]
                    : [.. _settings.RestLabels, label],
            }
        );

    private void Cancel()
    {
        _work?.Cancel();
        _work = null;
        _comparison = null;
    }

    private async Task CompareAsync(DetectorSettings settings)
    {
        _work?.Cancel();
        using var work = CancellationTokenSource.CreateLinkedTokenSource(Closing);
        _settings = settings;
        _work = work;
        _obstacle = null;
        StateHasChanged();
        try
        {
            var (comparison, labels) = await Detectors.CompareAsync(await CallerAsync(), Id, settings, work.Token);
            work.Token.ThrowIfCancellationRequested();
            (_comparison, _labels) = (comparison, [.. labels.Take(MostLabels)]);
        }
        catch (InputException error)
        {
            (_comparison, _obstacle) = _work == work ? (null, error.Message) : (_comparison, _obstacle);
        }
        catch (OperationCanceledException)
        {
            // The user cancelled, left, or asked for something else.
        }
        finally
        {
            _work = _work == work ? null : _work;
        }
    }
}
