using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Montages;

namespace NirsLab.Web.Features.Montages;

/// <summary>The page that lists the lab's montages, each with a picture.</summary>
public sealed partial class MontagesPage
{
    private List<Card>? _cards;

    [Inject]
    private MontageService Montages { get; set; } = null!;

    private List<Card>? Matching => _cards?.FindAll(card => MatchesSearch(card.Saved.Name));

    private protected override async Task LoadAsync(Caller caller)
    {
        var montages = await Montages.ListAsync();
        _cards = montages.ConvertAll(saved => new Card(saved, saved.Layout()));
    }

    private async Task DeleteAsync(SavedMontage saved)
    {
        const string Consequence = "Sessions that were recorded with it keep their own copy.";
        if (await ConfirmAsync($"Delete {saved.Name}?", Consequence, "Delete"))
        {
            await AttemptAsync(caller => Montages.DeleteAsync(caller, saved.Id));
            await ReloadAsync();
        }
    }

    /// <summary>Holds a saved montage with its layout, so that the layout is parsed only once.</summary>
    private sealed record Card(SavedMontage Saved, Montage Montage);
}
