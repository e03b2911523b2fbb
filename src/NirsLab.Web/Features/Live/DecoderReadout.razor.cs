using Microsoft.AspNetCore.Components;
using NirsLab.Acquisition.Processing;

namespace NirsLab.Web.Features.Live;

/// <summary>Shows a live decoder's latest decision, and its accuracy so far.</summary>
public sealed partial class DecoderReadout
{
    [Parameter, EditorRequired]
    public DecoderStatus Status { get; set; } = null!;

    private bool Abstains => Status.Latest?.Abstention is not null;

    private string DescribeAccuracy()
    {
        if (Status.Setup.IsOnTrainingData)
        {
            return "It learned from this recording, so no accuracy is given";
        }

        if (Status.Accuracy is not { } accuracy)
        {
            return "Accuracy follows once each of its classes has been cued";
        }

        return $"{accuracy.Balanced:0%} on {accuracy.Trials} trials ({accuracy.Low:0%}–{accuracy.High:0%}); "
            + $"chance {accuracy.Chance:0%}, p = {accuracy.PValue:0.000}";
    }

    private string DescribeDecision()
    {
        if (Status.Latest is { Choice: { } choice, Probabilities: { } probabilities })
        {
            var className = Status.Setup.Decoder.Design.Classes[choice].Name;
            return $"{className}, {probabilities[choice]:0%}";
        }

        return Abstains ? "Abstains" : "No decision yet";
    }
}
