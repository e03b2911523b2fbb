using System.Diagnostics;

namespace NirsLab.Analysis.Responses;

/// <summary>The choices that a general linear model is fitted with.</summary>
public sealed record GlmSettings(ResponseShape Shape = ResponseShape.TwoGamma, bool ShortChannels = true)
{
    /// <summary>Returns a clause for a methods paragraph.</summary>
    public string Describe(bool hasShortChannels)
    {
        var shape = Shape switch
        {
            ResponseShape.Gamma => "gamma",
            ResponseShape.Gaussian => "Gaussian",
            ResponseShape.TwoGamma => "two-gamma",
            _ => throw new UnreachableException($"The shape {Shape} has no wording."),
        };
        var scalp = ShortChannels && hasShortChannels ? ", the nearest and the mean short channel as regressors" : "";
        return $"a general linear model at about {BinnedHemoglobin.RateHz} Hz with a "
            + $"{shape} response, cosine drift terms{scalp} and "
            + $"autoregressive prewhitening of order up to {ChannelFit.MaxOrder}, with standard errors "
            + "widened for remaining serial correlation and unequal variance, "
            + "and the false discovery rate controlled by the Benjamini-Hochberg procedure";
    }
}
