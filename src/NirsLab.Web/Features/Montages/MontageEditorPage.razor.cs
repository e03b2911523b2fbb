using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Routing;
using NirsLab.Lab.Montages;

namespace NirsLab.Web.Features.Montages;

public sealed partial class MontageEditorPage
{
    private const double LongestOfferedMm = 60;

    private static readonly (Tool Tool, string Text)[] Tools =
    [
        (Tool.Source, "Source"),
        (Tool.Detector, "Detector"),
        (Tool.Short, "Short channel at a source"),
        (Tool.Electrode, "Electrode"),
        (Tool.Remove, "Remove"),
    ];

    private readonly Stack<Montage> _earlier = new();
    private SavedMontage? _saved;
    private Montage? _montage;
    private string _name = "";
    private string _typedSite = "";
    private Tool _tool;

    private enum Tool
    {
        Source,
        Detector,
        Short,
        Electrode,
        Remove,
    }

    [Parameter]
    public int? Id { get; set; }

    [SupplyParameterFromQuery(Name = "session")]
    private string? SessionId { get; set; }

    [Inject]
    private MontageService Montages { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    private bool IsChanged => _earlier.Count > 0 || (_saved is not null && _name.Trim() != _saved.Name);

    internal static string Summary(Montage montage) =>
        $"{Wording.Count(montage.Sources.Count, "source")}, {Wording.Count(montage.Detectors.Count, "detector")}, "
        + $"{Wording.Count(montage.Pairs.Count, "channel")} ({montage.Pairs.Count(montage.IsShort)} short), {Wording.Count(montage.Electrodes.Count, "electrode")}";

    private protected override async Task LoadAsync(Caller caller)
    {
        if (_montage is null || Id != _saved?.Id)
        {
            _saved = Id is { } id ? await Montages.GetAsync(id) : null;
            _montage = _saved?.Layout()
                ?? (SessionId is null ? MontageEditing.Blank : await Montages.OfSessionAsync(caller, SessionId));
            _name = _saved?.Name ?? "";
            _earlier.Clear();
        }
    }

    private static IEnumerable<(OptodePair?, string)> Unpaired(Montage montage) =>
        from source in montage.Sources
        from detector in montage.Detectors
        let pair = new OptodePair(source.Index, detector.Index)
        let distance = montage.DistanceMm(pair)
        where distance <= LongestOfferedMm && !montage.Pairs.Contains(pair)
        orderby distance
        select ((OptodePair?)pair, $"{pair}, {distance:0.0} mm");

    private Task<bool> ChangeAsync(Func<Montage, Montage> change) =>
        AttemptAsync(caller =>
        {
            caller.RequireOperator();
            var changed = change(_montage!);
            _earlier.Push(_montage!);
            _montage = changed;
            return Task.CompletedTask;
        });

    private Task<bool> PlaceAsync(string site) =>
        ChangeAsync(montage =>
            _tool switch
            {
                Tool.Source => montage.WithOptode(OptodeKind.Source, site),
                Tool.Detector => montage.WithOptode(OptodeKind.Detector, site),
                Tool.Electrode => montage.WithElectrode(site),
                _ => throw new InputException(
                    _tool == Tool.Short
                        ? "Click a source to give it a short channel."
                        : $"There is nothing at {site} to remove."
                ),
            }
        );

    private async Task PlaceTypedAsync()
    {
        var site = TenFive.Find(_typedSite.Trim())?.Label ?? _typedSite.Trim();
        var there = Enum.GetValues<OptodeKind>()
            .SelectMany(kind =>
                _montage!.Optodes(kind).Where(optode => optode.Label == site).Select(optode => (kind, optode.Index))
            )
            .ToList();
        var done =
            there is [var optode, ..] ? await PickOptodeAsync(optode)
            : _montage!.Electrodes.Any(electrode => electrode.Label == site) ? await PickElectrodeAsync(site)
            : await PlaceAsync(site);
        _typedSite = done ? "" : _typedSite;
    }

    private Task<bool> PickOptodeAsync((OptodeKind Kind, int Index) optode) =>
        ChangeAsync(montage =>
            (_tool, optode.Kind) switch
            {
                (Tool.Remove, _) => montage.WithoutOptode(optode.Kind, optode.Index),
                (Tool.Short, OptodeKind.Source) => montage.WithShortDetector(optode.Index),
                _ => throw Taken(),
            }
        );

    private Task<bool> PickElectrodeAsync(string label) =>
        ChangeAsync(montage => _tool == Tool.Remove ? montage.WithoutElectrode(label) : throw Taken());

    private static InputException Taken() => new("That place is taken. Choose Remove to free it.");

    private Task<bool> RenumberAsync(OptodeKind kind, int from, ChangeEventArgs typed) =>
        ChangeAsync(montage => montage.Renumbered(kind, from, int.TryParse($"{typed.Value}", out var to) ? to : 0));

    private Task<bool> StoreAsync(bool asCopy) =>
        AttemptAsync(async caller =>
        {
            _saved = await Montages.SaveAsync(
                caller,
                asCopy ? 0 : _saved?.Id ?? 0,
                asCopy && _name == _saved?.Name ? $"{_name} copy" : _name,
                _montage!,
                _saved?.Json
            );
            _name = _saved.Name;
            _earlier.Clear();
            Navigation.NavigateTo($"/montages/{_saved.Id}", replace: true);
        });

    private async Task ConfirmLeavingAsync(LocationChangingContext leaving)
    {
        if (
            IsChanged
            && !await ConfirmAsync("Leave without saving?", "Your changes to this montage will be lost.", "Leave")
        )
        {
            leaving.PreventNavigation();
        }
    }
}
