using Microsoft.AspNetCore.Components;
using NirsLab.Analysis.Detectors.Comparison;
using NirsLab.Lab.Detectors;
using NirsLab.Lab.Sessions;

namespace NirsLab.Web.Features.Detectors;

/// <summary>The page that runs the training-free detectors over one session.</summary>
public sealed partial class DetectorsPage
{
    private const int MaxLabels = 24;

    private static readonly double[] WindowsSeconds = [6, 9, 12, 15, 20];
    private static readonly double[] ThresholdsSd = [1, 2, 3, 4, 6];
    private static readonly (RestRadius, string)[] RadiusOptions =
    [
        (RestRadius.Mean, "Mean at rest"),
        (RestRadius.Maximum, "Maximum at rest"),
    ];

    private Session? _session;
    private DetectorSettings _settings = new();
    private IReadOnlyList<string> _labels = [];
    private DetectorComparison? _comparison;
    private string? _errorMessage;
    private CancellationTokenSource? _job;

    [Parameter]
    public string Id { get; set; } = "";

    [Inject]
    private SessionService Sessions { get; set; } = null!;

    [Inject]
    private DetectorService Detectors { get; set; } = null!;

    private static IEnumerable<(double, string)> WindowOptions =>
        WindowsSeconds.Select(seconds => (seconds, $"{seconds} s"));

    private static IEnumerable<(double, string)> ThresholdOptions => ThresholdsSd.Select(sd => (sd, $"{sd} SD"));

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

    private Task SetIsTaskAsync(string label, bool isTask)
    {
        var restLabels = isTask ? _settings.RestLabels.Except([label]) : _settings.RestLabels.Append(label);
        return CompareAsync(_settings with { RestLabels = [.. restLabels] });
    }

    private void Cancel()
    {
        _job?.Cancel();
        _job = null;
        _comparison = null;
    }

    private async Task CompareAsync(DetectorSettings settings)
    {
        _job?.Cancel();
        using var job = CancellationTokenSource.CreateLinkedTokenSource(Closing);
        _job = job;
        _settings = settings;
        _errorMessage = null;
        StateHasChanged();
        try
        {
            var results = await Detectors.CompareAsync(await CallerAsync(), Id, settings, job.Token);
            job.Token.ThrowIfCancellationRequested();
            _comparison = results.Comparison;
            _labels = [.. results.Labels.Take(MaxLabels)];
        }
        catch (Exception) when (job.IsCancellationRequested)
        {
            // The user cancelled, left, or asked for something else.
        }
        catch (Exception error)
        {
            _comparison = null;
            _errorMessage = Explain(error);
        }

        if (_job == job)
        {
            _job = null;
        }
    }
}
