using NirsLab.Analysis.Decoding.Validation;

namespace NirsLab.Web.Features.Studies;

/// <summary>The cross-validated balanced accuracy of a subject's hybrid decoder, and of each modality alone; NaN where that could not be validated.</summary>
internal sealed record ModalityScores(
    string Subject,
    SavedDecoder Decoder,
    double Chance,
    double Optical,
    double Eeg,
    double Hybrid
)
{
    /// <summary>From each subject's newest hybrid decoder that learned from their own usable sessions of the protocol, and from no others.</summary>
    public static List<ModalityScores> Of(StudyResults study, string protocol) =>
        [
            .. from own in study.Usable(protocol).GroupBy(numbered => numbered.Subject, numbered => numbered.Session.Id)
            let newest = study
                .Decoders.OrderByDescending(saved => saved.Id)
                .FirstOrDefault(saved =>
                    saved.TrainedOn.Count > 0
                    && saved.TrainedOn.TrueForAll(session => own.Contains(session.Id))
                    && saved.Decoder().Design is { Optical: not null, Eeg: not null }
                )
            where newest is not null
            let validation = newest.Validation()
            select new ModalityScores(
                own.Key,
                newest,
                validation.Accuracy.Chance,
                Alone(validation, "fNIRS"),
                Alone(validation, "EEG"),
                validation.Accuracy.Balanced
            ),
        ];

    private static double Alone(Validation validation, string part) =>
        validation.Parts.FirstOrDefault(candidate => candidate.Name == part)?.Accuracy.Balanced ?? double.NaN;
}
