using Microsoft.AspNetCore.Components;
using NirsLab.Formats.Tables;

namespace NirsLab.Web.Components;

/// <summary>Lets the user say what each column of a table, or each channel of an instrument, holds.</summary>
public sealed partial class ColumnMapper
{
    private static readonly (bool, string)[] OrderOptions =
    [
        (true, "Pair by pair"),
        (false, "Wavelength by wavelength"),
    ];

    private List<ColumnMapping> _columns = [];
    private double? _rateHz;
    private string _wavelengths = "760 850";
    private bool _isPairByPair = true;

    [Parameter, EditorRequired]
    public TablePreview Table { get; set; } = null!;

    /// <summary>The mapping that the user starts from.</summary>
    [Parameter, EditorRequired]
    public TableMapping Mapping { get; set; } = null!;

    [Parameter]
    public bool IsOpen { get; set; }

    [Parameter]
    public EventCallback<TableMapping> Applied { get; set; }

    /// <summary>Is raised at each edit, so that the page cannot save an earlier mapping than the one on show.</summary>
    [Parameter]
    public EventCallback<TableMapping> Edited { get; set; }

    /// <summary>Whether the columns are an instrument's channels, which hold no time and may be scaled.</summary>
    [Parameter]
    public bool IsInstrument { get; set; }

    /// <summary>The pairs of a montage, from which many columns can be named at once.</summary>
    [Parameter]
    public IReadOnlyList<OptodePair> Pairs { get; set; } = [];

    private string ApplyText => IsInstrument ? "Use this map" : "Read with these columns";

    private string Title
    {
        get
        {
            if (Table.IsSettled)
            {
                return IsInstrument ? "Channel map" : "Columns";
            }

            var origin = IsInstrument ? "device" : "header";
            return $"The {origin} does not settle what the columns hold. Check them, then press “{ApplyText}”.";
        }
    }

    private bool NeedsRate => !IsInstrument && !_columns.Exists(column => ColumnMapperRow.IsTime(column.Role));

    protected override void OnInitialized() => _columns = [.. Mapping.Columns];

    private string FirstValuesOf(int index) => string.Join(" · ", Table.FirstRows.Select(row => row[index]));

    /// <summary>Gives the montage's channel names, in order, to the columns that hold signals.</summary>
    private Task NameFromMontageAsync()
    {
        var names = new Queue<string>(MontageChannelNames());
        for (var index = 0; index < _columns.Count; index++)
        {
            if (ColumnMapperRow.IsSignal(_columns[index].Role) && names.TryDequeue(out var name))
            {
                _columns[index] = new ColumnMapping(ColumnRole.Intensity, name);
            }
        }

        return RaiseEditedAsync();
    }

    private IEnumerable<string> MontageChannelNames()
    {
        var wavelengths = _wavelengths.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries);
        if (_isPairByPair)
        {
            return Pairs.SelectMany(pair => wavelengths.Select(wavelength => $"{pair} {wavelength}"));
        }

        return wavelengths.SelectMany(wavelength => Pairs.Select(pair => $"{pair} {wavelength}"));
    }

    /// <summary>Gives a column's kind, unit and factor to every signal column below it.</summary>
    private Task CopyDownAsync(int fromIndex)
    {
        var original = _columns[fromIndex];
        for (var index = fromIndex + 1; index < _columns.Count; index++)
        {
            if (ColumnMapperRow.IsSignal(_columns[index].Role))
            {
                _columns[index] = _columns[index] with
                {
                    Role = original.Role,
                    Unit = original.Unit,
                    Factor = original.Factor,
                };
            }
        }

        return RaiseEditedAsync();
    }

    private Task ChangeAsync(int index, ColumnMapping changed)
    {
        _columns[index] = changed;
        return RaiseEditedAsync();
    }

    private Task RaiseEditedAsync() => Edited.InvokeAsync(new TableMapping([.. _columns], _rateHz));

    private Task ApplyAsync() => Applied.InvokeAsync(new TableMapping([.. _columns], _rateHz));
}
