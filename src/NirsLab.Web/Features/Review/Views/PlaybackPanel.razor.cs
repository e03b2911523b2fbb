using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;
using MudBlazor;
using NirsLab.Analysis.Sessions;
using NirsLab.Lab.Review;
using NirsLab.Web.Components;

namespace NirsLab.Web.Features.Review.Views;

/// <summary>Plays a stored session back: what the subject saw, beside the map of HbO at the same time.</summary>
public sealed partial class PlaybackPanel : IAsyncDisposable
{
    private const double TickSeconds = 0.25;
    private const double SliderStepSeconds = 0.1;
    private const double MapScale = 0.5;

    private static readonly (int, string)[] SpeedOptions = [(1, "Real time"), (4, "4×"), (16, "16×")];

    private readonly ScriptObject _screen = new();
    private ElementReference _stage;
    private SubjectView? _subjectView;
    private bool _isPlaying;
    private int _speed = 4;

    // The map needs the whole session processed, so it waits until someone asks for a time.
    private bool _wantsMap;

    /// <summary>The time in the session that is shown.</summary>
    [Parameter]
    public double AtSeconds { get; set; }

    /// <summary>The callback that receives each new time while the session plays.</summary>
    [Parameter]
    public EventCallback<double> Moved { get; set; }

    /// <summary>The callback that receives the time at which playback has stopped.</summary>
    [Parameter]
    public EventCallback<double> Stopped { get; set; }

    [Inject]
    private IJSRuntime Js { get; set; } = null!;

    private string PlayIcon => _isPlaying ? Icons.Material.Filled.Pause : Icons.Material.Filled.PlayArrow;

    public ValueTask DisposeAsync()
    {
        Dispose();
        return _screen.DisposeAsync();
    }

    protected override async Task OnInitializedAsync()
    {
        Repeat(TimeSpan.FromSeconds(TickSeconds), AdvanceAsync);
        await AttemptAsync(async _ => _subjectView = await Task.Run(() => new SubjectView(Review)));
    }

    protected override void OnParametersSet()
    {
        if (_isPlaying || Navigation.QueryNumber("at") is not null)
        {
            _wantsMap = true;
        }
    }

    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (firstRender)
        {
            _screen.Create(Js, "./js/review/seen.js", _stage, this);
        }

        if (_subjectView is not null)
        {
            var cue = StoredJson.Write(_subjectView.CueAt(AtSeconds));
            var feedback = new { _subjectView.Sites, Levels = _subjectView.LevelsAt(AtSeconds) };
            await _screen.CallAsync("show", cue, feedback, Review.Session.StudyId ?? 0);
        }
    }

    private PreparedSession PrepareForMap(Action<double> _, CancellationToken cancellation)
    {
        var session = Prepare(cancellation);
        session.RequireHemoglobin();
        return session;
    }

    // This always returns false, which asks for no render, since the parent renders the panel when it is told the new
    // time.
    private async Task<bool> AdvanceAsync()
    {
        if (!_isPlaying)
        {
            return false;
        }

        var nextSeconds = AtSeconds + (TickSeconds * _speed);
        if (nextSeconds < Review.EndSeconds)
        {
            await Moved.InvokeAsync(nextSeconds);
        }
        else
        {
            await TogglePlayingAsync();
        }

        return false;
    }

    private async Task TogglePlayingAsync()
    {
        _isPlaying = !_isPlaying;
        if (!_isPlaying)
        {
            await Stopped.InvokeAsync(AtSeconds);
        }
    }
}
