using Microsoft.AspNetCore.Components;
using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Decoding.Validation;
using NirsLab.Lab.Decoders;

namespace NirsLab.Web.Features.Decoders;

/// <summary>The page of one saved decoder, with its validation.</summary>
public sealed partial class DecoderPage
{
    private SavedDecoder? _saved;
    private Decoder _decoder = null!;
    private Validation _validation = null!;

    [Parameter]
    public int Id { get; set; }

    [Inject]
    private DecoderService Decoders { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    private protected override async Task LoadAsync(Caller caller)
    {
        var saved = await Decoders.GetAsync(caller, Id);
        _decoder = saved.Decoder();
        _validation = saved.Validation();
        _saved = saved;
    }

    /// <summary>Returns the address of a rig that the decoder was trained on, or else of the list of rigs.</summary>
    private static string RigLink(SavedDecoder saved)
    {
        var rigId = saved.TrainedOn.Max(session => session.RigId);
        return rigId is null ? "/" : $"/rigs/{rigId}?decoder={saved.Id}";
    }

    private async Task DeleteAsync()
    {
        if (!await ConfirmAsync("Delete this decoder?", "Sessions that ran it keep their own copy.", "Delete"))
        {
            return;
        }

        if (await AttemptAsync(caller => Decoders.DeleteAsync(caller, Id)))
        {
            Navigation.NavigateTo("/decoders");
        }
    }
}
