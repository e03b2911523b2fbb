using System.Diagnostics;
using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Montages;

namespace NirsLab.Web.Features.Montages;

/// <summary>
/// The page on which an operator places optodes and electrodes on a head, and saves them as a montage.
/// </summary>
public sealed partial class MontageEditorPage
{
    private const string TakenMessage = "That place is taken. Choose Remove to free it.";

    private static readonly (Tool Tool, string Text)[] AllTools =
    [
        (Tool.Source, "Source"),
        (Tool.Detector, "Detector"),
        (Tool.ShortChannel, "Short channel at a source"),
        (Tool.Electrode, "Electrode"),
        (Tool.Remove, "Remove"),
    ];

    private readonly Stack<Montage> _undoStack = new();
    private SavedMontage? _saved;
    private Montage? _montage;
    private string _name = "";
    private string _typedPosition = "";
    private Tool _tool;

    /// <summary>What a click on the head does.</summary>
    private enum Tool
    {
        Source,
        Detector,
        ShortChannel,
        Electrode,
        Remove,
    }

    /// <summary>The saved montage to edit, or null for a new one.</summary>
    [Parameter]
    public int? Id { get; set; }

    /// <summary>The session from which a new montage takes its positions.</summary>
    [SupplyParameterFromQuery(Name = "session")]
    private string? SessionId { get; set; }

    [Inject]
    private MontageService Montages { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    private Montage Montage => _montage!;

    private bool IsUnsaved => _undoStack.Count > 0 || (_saved is not null && _name.Trim() != _saved.Name);

    private string SaveState
    {
        get
        {
            if (IsUnsaved)
            {
                return "Not saved";
            }

            return _saved is null ? "" : "Saved";
        }
    }

    // Nothing can be placed among positions that come from a recording.
    private IEnumerable<(Tool, string)> ToolOptions =>
        Montage.IsOnTenFiveHead() ? AllTools : AllTools.Where(option => option.Tool == Tool.Remove);

    private string PositionsNote =>
        Montage.IsOnTenFiveHead()
            ? "Distances are for a 56.5 cm head."
            : "These positions come from a recording, so they stay as they are.";

    private protected override async Task LoadAsync(Caller caller)
    {
        // The page is given its parameters again after a save, and must then keep what it has.
        if (_montage is not null && Id == _saved?.Id)
        {
            return;
        }

        _saved = Id is { } id ? await Montages.GetAsync(id) : null;
        if (_saved is not null)
        {
            _montage = _saved.Layout();
        }
        else if (SessionId is not null)
        {
            _montage = await Montages.OfSessionAsync(caller, SessionId);
        }
        else
        {
            _montage = MontageEditing.Blank;
        }

        _name = _saved?.Name ?? "";
        _undoStack.Clear();
    }

    /// <summary>
    /// Makes an edit that can be undone, or tells the user why it is refused. Returns whether it was made.
    /// </summary>
    private Task<bool> EditAsync(Func<Montage, Montage> edit) =>
        AttemptAsync(caller =>
        {
            caller.RequireOperator();
            var edited = edit(Montage);
            _undoStack.Push(Montage);
            _montage = edited;
            return Task.CompletedTask;
        });

    private void Undo()
    {
        if (_undoStack.TryPop(out var earlier))
        {
            _montage = earlier;
        }
    }

    private Task<bool> PickEmptyPositionAsync(string position) =>
        EditAsync(montage =>
            _tool switch
            {
                Tool.Source => montage.WithOptode(OptodeKind.Source, position),
                Tool.Detector => montage.WithOptode(OptodeKind.Detector, position),
                Tool.Electrode => montage.WithElectrode(position),
                Tool.ShortChannel => throw new InputException("Click a source to give it a short channel."),
                Tool.Remove => throw new InputException($"There is nothing at {position} to remove."),
                _ => throw new UnreachableException(),
            }
        );

    private Task<bool> PickOptodeAsync(MontageOptode optode) =>
        EditAsync(montage =>
            _tool switch
            {
                Tool.Remove => montage.WithoutOptode(optode.Kind, optode.Index),
                Tool.ShortChannel when optode.Kind == OptodeKind.Source => montage.WithShortDetector(optode.Index),
                _ => throw new InputException(TakenMessage),
            }
        );

    private Task<bool> PickElectrodeAsync(string position) =>
        EditAsync(montage =>
            _tool switch
            {
                Tool.Remove => montage.WithoutElectrode(position),
                _ => throw new InputException(TakenMessage),
            }
        );

    /// <summary>Does what a click on the typed position would do.</summary>
    private async Task UseTypedPositionAsync()
    {
        var typed = _typedPosition.Trim();
        var position = TenFive.Find(typed)?.Label ?? typed;
        if (await PickAtAsync(position))
        {
            _typedPosition = "";
        }
    }

    private Task<bool> PickAtAsync(string position)
    {
        foreach (var kind in Enum.GetValues<OptodeKind>())
        {
            if (Montage.Optodes(kind).FirstOrDefault(optode => optode.Label == position) is { } found)
            {
                return PickOptodeAsync(new MontageOptode(kind, found.Index));
            }
        }

        var hasElectrode = Montage.Electrodes.Any(electrode => electrode.Label == position);
        return hasElectrode ? PickElectrodeAsync(position) : PickEmptyPositionAsync(position);
    }

    private Task SaveAsync(Caller caller) => SaveAsAsync(caller, _saved?.Id ?? 0, _name);

    private Task SaveCopyAsync(Caller caller)
    {
        var name = _name == _saved?.Name ? $"{_name} copy" : _name;
        return SaveAsAsync(caller, id: 0, name);
    }

    /// <summary>Saves the montage under an id, which is 0 for a new one, and moves to its address.</summary>
    private async Task SaveAsAsync(Caller caller, int id, string name)
    {
        _saved = await Montages.SaveAsync(caller, id, name, Montage, seen: _saved);
        _name = _saved.Name;
        _undoStack.Clear();
        Navigation.NavigateTo($"/montages/{_saved.Id}", replace: true);
    }
}
