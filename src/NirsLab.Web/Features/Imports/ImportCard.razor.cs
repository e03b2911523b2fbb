using Microsoft.AspNetCore.Components;
using NirsLab.Formats;
using NirsLab.Formats.Tables;
using NirsLab.Lab.Imports;
using NirsLab.Web.Components.Forms;

namespace NirsLab.Web.Features.Imports;

/// <summary>Takes one dropped recording from its preview to a stored session.</summary>
public sealed partial class ImportCard
{
    private const int MaxPairsNamed = 5;

    private static readonly (string?, string)[] LengthUnitOptions =
    [
        (null, "As found"),
        ("mm", "mm"),
        ("cm", "cm"),
        ("m", "m"),
    ];

    // A dropped folder may hold dozens of recordings, and reading them all at once would starve live sessions.
    private static readonly SemaphoreSlim ReadingLock = new(1);

    private TablePreview? _table;
    private TableMapping? _chosenMapping;
    private string? _lengthUnit;
    private bool _isReading;
    private string? _readError;
    private Recording? _recording;

    private int? _subjectId;
    private int? _montageId;
    private double? _distanceMm;
    private int? _percentStored;
    private string? _sessionId;

    [Parameter, EditorRequired]
    public string FilePath { get; set; } = "";

    [Parameter, EditorRequired]
    public IReadOnlyList<Subject> Subjects { get; set; } = [];

    /// <summary>The montages that can give positions to a file that has none.</summary>
    [Parameter]
    public IReadOnlyList<SavedMontage> Montages { get; set; } = [];

    [Parameter]
    public EventCallback Dismissed { get; set; }

    [Inject]
    private ImportService Imports { get; set; } = null!;

    private string FileName => Path.GetFileName(FilePath);

    private string SubjectCode => Subjects.First(subject => subject.Id == _subjectId).Code;

    private bool IsStoring => _percentStored is not null;

    private IEnumerable<(int?, string)> MontageOptions =>
        Montages.Select(montage => (montage.Id, montage.Name)).OrNone("None: one distance");

    private string DismissText
    {
        get
        {
            if (_sessionId is not null)
            {
                return "Close";
            }

            return _isReading || IsStoring ? "Cancel" : "Discard";
        }
    }

    protected override async Task OnInitializedAsync()
    {
        _isReading = true;
        _table = await Task.Run(() => SignalTable.Preview(FilePath));
        _isReading = false;

        var needsMapping = _table is { IsSettled: false };
        if (!needsMapping)
        {
            await ReadAsync();
        }
    }

    /// <summary>Gives a recording that has no positions those of a saved montage.</summary>
    private static Recording WithMontage(Recording recording, SavedMontage saved)
    {
        var montage = saved.Layout();
        var recordedPairs = recording.Streams.SelectMany(stream => stream.Info.Pairs());
        var missingPairs = recordedPairs.Except(montage.Pairs).ToList();
        if (missingPairs.Count > 0)
        {
            var names = string.Join(", ", missingPairs.Take(MaxPairsNamed));
            throw new InputException($"The montage \"{saved.Name}\" has no channel {names}.");
        }

        var notice = $"The file has no positions. They are those of the montage \"{saved.Name}\".";
        return recording with { Montage = montage, Notices = [.. recording.Notices, notice] };
    }

    // What was read with other columns than those on show must not be stored.
    private void ForgetRecording() => _recording = null;

    private Task MapAsync(TableMapping mapping)
    {
        _chosenMapping = mapping;
        return ReadAsync();
    }

    private async Task ReadAsync()
    {
        _isReading = true;
        _recording = null;
        _readError = null;
        StateHasChanged();

        await ReadingLock.WaitAsync(Closing);
        try
        {
            var options = new ReadOptions { LengthUnit = _lengthUnit, Columns = _chosenMapping };
            _recording = await Task.Run(() => RecordingFiles.Read(FilePath, options));
        }
        catch (Exception error)
        {
            _readError = Explain(error);
        }
        finally
        {
            ReadingLock.Release();
            _isReading = false;
        }
    }

    private async Task ImportAsync(Caller caller, Recording recording)
    {
        var montage = Montages.FirstOrDefault(saved => saved.Id == _montageId);
        var placed = montage is null ? recording.AssumingDistance(_distanceMm) : WithMontage(recording, montage);

        _percentStored = 0;
        StateHasChanged();
        try
        {
            _sessionId = await Imports.ImportAsync(caller, _subjectId, FileName, placed, ShowProgress, Closing);
            _recording = null;
        }
        finally
        {
            _percentStored = null;
            StateHasChanged();
        }
    }

    private void ShowProgress(double fraction)
    {
        var percent = (int)(100 * fraction);
        if (percent != _percentStored)
        {
            _percentStored = percent;
            _ = InvokeAsync(StateHasChanged);
        }
    }
}
