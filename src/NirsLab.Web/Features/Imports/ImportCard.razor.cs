using Microsoft.AspNetCore.Components;
using NirsLab.Formats;
using NirsLab.Formats.Tables;
using NirsLab.Lab.Imports;

namespace NirsLab.Web.Features.Imports;

/// <summary>One dropped recording, from its preview to its session.</summary>
public sealed partial class ImportCard
{
    private static readonly (string?, string)[] LengthUnits =
    [
        (null, "As found"),
        ("mm", "mm"),
        ("cm", "cm"),
        ("m", "m"),
    ];

    // A dropped folder may hold dozens of recordings, and reading them all at once would starve live sessions.
    private static readonly SemaphoreSlim OneAtATime = new(1);

    private Recording? _recording;
    private TablePreview? _table;
    private TableMapping? _mapping;
    private bool _isMapped;
    private bool _reading;
    private string? _lengthUnit;
    private int? _subjectId;
    private int? _montageId;
    private double? _distanceMm;
    private int? _percent;
    private string? _sessionId;
    private string? _error;

    [Parameter, EditorRequired]
    public string FilePath { get; set; } = "";

    [Parameter, EditorRequired]
    public IReadOnlyList<Subject> Subjects { get; set; } = [];

    [Parameter]
    public IReadOnlyList<SavedMontage> Montages { get; set; } = [];

    [Parameter]
    public EventCallback Dismissed { get; set; }

    [Inject]
    private ImportService Imports { get; set; } = null!;

    private string FileName => Path.GetFileName(FilePath);

    private bool AwaitsMapping => _table is { IsSettled: false } && !_isMapped;

    protected override async Task OnInitializedAsync()
    {
        _reading = true;
        _table = await Task.Run(() => SignalTable.Preview(FilePath));
        _mapping = _table?.Guess;
        _reading = false;
        if (!AwaitsMapping)
        {
            await ReadAsync();
        }
    }

    private Task MapAsync(TableMapping mapping)
    {
        _mapping = mapping;
        _isMapped = true;
        return ReadAsync();
    }

    private async Task ReadAsync()
    {
        _reading = true;
        _recording = null;
        _error = null;
        StateHasChanged();
        await OneAtATime.WaitAsync(Closing);
        try
        {
            _recording = await Task.Run(() =>
                RecordingFiles.Read(
                    FilePath,
                    new ReadOptions { LengthUnit = _lengthUnit, Columns = _isMapped ? _mapping : null }
                )
            );
        }
        catch (InputException error)
        {
            _error = error.Message;
        }
        finally
        {
            OneAtATime.Release();
            _reading = false;
        }
    }

    private async Task ImportAsync()
    {
        if (_percent is not null || _recording is null)
        {
            return;
        }

        _percent = 0;
        _error = null;
        try
        {
            var recording = Montages.FirstOrDefault(saved => saved.Id == _montageId) is { } montage
                ? Placed(_recording, montage)
                : _recording.AssumingDistance(_distanceMm);
            _sessionId = await Imports.ImportAsync(
                await CallerAsync(),
                _subjectId,
                FileName,
                recording,
                ShowProgress,
                Closing
            );
            _recording = null;
        }
        catch (InputException error)
        {
            _error = error.Message;
        }
        finally
        {
            _percent = null;
        }
    }

    private static Recording Placed(Recording recording, SavedMontage saved)
    {
        var placed = recording with
        {
            Montage = saved.Layout(),
            Notices =
            [
                .. recording.Notices,
                $"The file has no positions. They are those of the montage \"{saved.Name}\".",
            ],
        };
        var strangers = recording
            .Streams.SelectMany(stream => stream.Info.Pairs())
            .Except(placed.Montage.Pairs)
            .ToList();
        if (strangers.Count != 0)
        {
            throw new InputException(
                $"The montage \"{saved.Name}\" has no channel {string.Join(", ", strangers.Take(5))}."
            );
        }

        return placed;
    }

    private void ShowProgress(double fraction)
    {
        if (_percent != (_percent = (int)(100 * fraction)))
        {
            _ = InvokeAsync(StateHasChanged);
        }
    }
}
