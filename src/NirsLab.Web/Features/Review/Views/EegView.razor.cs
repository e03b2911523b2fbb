using System.Globalization;
using NirsLab.Analysis.Eeg;
using NirsLab.Analysis.Responses;
using NirsLab.Analysis.Sessions;
using NirsLab.Web.Charts;
using NirsLab.Web.Charts.Figures;
using NirsLab.Web.Text;

namespace NirsLab.Web.Features.Review.Views;

/// <summary>The review tab that shows the EEG's spectra, and how its rhythms change in a task.</summary>
public sealed partial class EegView
{
    private static ElectrodeFigures Draw(EegResponses eeg, int electrode) =>
        new(
            EegFigures.Spectrum(eeg, electrode),
            EegFigures.Desynchronisation(eeg, electrode),
            EegFigures.AreasUnderRoc(eeg)
        );

    private static string DescribeTrials(EegResponses eeg)
    {
        if (eeg.TrialCount == 0)
        {
            return "There are no whole trials, so only the spectra can be shown.";
        }

        return $"{Wording.Count(eeg.TrialCount, "trial")} of the raw EEG. "
            + "At first it shows the electrode whose mu rhythm drops most.";
    }

    private static string DescribeChanges(EegResponses eeg, int electrode)
    {
        const string PercentFormat = "0'%'";
        var mu = Signed(eeg.MuChange(electrode), PercentFormat);
        var beta = Signed(eeg.BetaChange(electrode), PercentFormat);
        var rSquared = Signed(eeg.SignedRSquared(electrode), "0.00");
        return $"At {eeg.Electrodes[electrode]}, mu power changes by {mu} in the task's first second, "
            + $"and beta power by {beta} just after the task. Signed r² of task against rest at 8–30 Hz: {rSquared}.";
    }

    private static string Signed(double value, string format) =>
        double.IsFinite(value)
            ? value.ToString($"+{format};−{format}", CultureInfo.InvariantCulture)
            : "an unknown amount";

    private int ElectrodeOf(EegResponses eeg)
    {
        var asked = AskedChannels.FirstOrDefault();
        var index = eeg.Electrodes.ToList().FindIndex(label => label == asked);
        return index >= 0 ? index : EegFigures.ClearestElectrode(eeg);
    }

    private EegResults Analyse(Action<double> _, CancellationToken cancellation)
    {
        if (!Review.Header.Streams.Any(stream => stream.Kind == StreamKind.Eeg))
        {
            throw new InputException("This session has no EEG.");
        }

        var session = Prepare(cancellation);
        var condition = session.Conditions.Count > 0 ? session.RequireCondition(AskedCondition) : null;
        var eeg = session.EegOf(condition, cancellation);
        var average = session.Hemoglobin is null
            ? null
            : BlockAverage.Of(session.Hemoglobin, session.TrialsOf(condition));
        var centres = StatisticsWording.Centres(ResponseCentre.Of(session, average, eeg));
        return new EegResults(eeg, session.Conditions, centres);
    }

    private sealed record EegResults(EegResponses Eeg, IReadOnlyList<string> Conditions, string Centres);

    private sealed record ElectrodeFigures(Figure Spectrum, Figure? Desynchronisation, Figure? AreasUnderRoc);
}
