using NirsLab.Analysis.Decoding.Validation;

namespace NirsLab.Lab.Studies;

/// <summary>
/// The cross-validated balanced accuracy of a subject's hybrid decoder, and of each modality alone. A modality that
/// could not be validated alone has NaN.
/// </summary>
public sealed record ModalityScores(
    string Subject,
    SavedDecoder Decoder,
    double Chance,
    double Optical,
    double Eeg,
    double Hybrid
)
{
    /// <summary>
    /// Returns the scores of each subject's newest hybrid decoder that learned from their own usable sessions of the
    /// protocol, and from no others.
    /// </summary>
    public static List<ModalityScores> Of(StudyResults study, string protocol)
    {
        var newestFirst = study.Decoders.OrderByDescending(saved => saved.Id).ToList();
        var scores = new List<ModalityScores>();
        var sessionIdsBySubject = study.Usable(protocol).GroupBy(usable => usable.Subject, usable => usable.Session.Id);
        foreach (var sessionIds in sessionIdsBySubject)
        {
            var decoder = newestFirst.Find(saved => LearnedOnlyFrom(saved, sessionIds) && IsHybrid(saved));
            if (decoder is not null)
            {
                scores.Add(Of(sessionIds.Key, decoder));
            }
        }

        return scores;
    }

    private static ModalityScores Of(string subject, SavedDecoder decoder)
    {
        var validation = decoder.Validation();
        var optical = AccuracyAlone(validation, "fNIRS");
        var eeg = AccuracyAlone(validation, "EEG");
        return new ModalityScores(
            subject,
            decoder,
            validation.Accuracy.Chance,
            optical,
            eeg,
            validation.Accuracy.Balanced
        );
    }

    private static bool LearnedOnlyFrom(SavedDecoder decoder, IEnumerable<string> sessionIds) =>
        decoder.TrainedOn.Count > 0 && decoder.TrainedOn.TrueForAll(session => sessionIds.Contains(session.Id));

    private static bool IsHybrid(SavedDecoder saved) => saved.Decoder().Design is { Optical: not null, Eeg: not null };

    private static double AccuracyAlone(Validation validation, string modality) =>
        validation.Parts.FirstOrDefault(part => part.Name == modality)?.Accuracy.Balanced ?? double.NaN;
}
