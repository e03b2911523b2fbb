using NirsLab.Analysis.Groups;
using NirsLab.Analysis.Studies;
using NirsLab.Formats.Text;

namespace NirsLab.Lab.Studies;

/// <summary>
/// Writes one protocol's results as a tidy table: one value in each row, and no row for a value that is unknown.
/// </summary>
internal static class StudyTable
{
    private const string Proportion = "proportion";
    private const string LongPairs = "long_pairs";

    private static readonly (Chromophore Chromophore, string Name)[] Chromophores =
    [
        (Chromophore.Hbo, "hbo"),
        (Chromophore.Hbr, "hbr"),
    ];

    public static void Write(Stream stream, StudyResults study, string protocol, GroupResponses responses)
    {
        using var table = new TableWriter(stream);
        table.Row(
            "protocol",
            "level",
            "subject",
            "session",
            "session_number",
            "condition",
            "pair",
            "measure",
            "value",
            "unit",
            "n"
        );
        WriteRows("session", SessionRows(study.Usable(protocol), responses));
        WriteRows("subject", SubjectRows(ModalityScores.Of(study, protocol), responses));
        WriteRows("group", responses.Conditions.SelectMany(condition => GroupRows(condition, responses)));

        void WriteRows(string level, IEnumerable<Row> rows)
        {
            foreach (var row in rows.Where(row => double.IsFinite(row.Value ?? double.NaN)))
            {
                var subject = row.Session?.Subject ?? row.Subject;
                table.Row(
                    protocol,
                    level,
                    subject,
                    row.Session?.Id,
                    row.Session?.Number,
                    row.Condition,
                    row.Pair,
                    row.Measure,
                    row.Value,
                    row.Unit,
                    row.Count
                );
            }
        }
    }

    private static IEnumerable<Row> SessionRows(List<NumberedSession> usable, GroupResponses responses)
    {
        foreach (var entry in usable)
        {
            yield return new Row("quality", entry.Session.Quality, Proportion) { Session = entry.Key };
            yield return new Row("live_accuracy", entry.Session.Accuracy, Proportion) { Session = entry.Key };
        }

        foreach (var session in responses.Sessions)
        {
            foreach (var (condition, response) in session.Conditions)
            {
                foreach (var row in ResponseRows(condition, response, session.Unit))
                {
                    yield return row with
                    {
                        Session = session.Key,
                    };
                }
            }
        }
    }

    private static IEnumerable<Row> SubjectRows(List<ModalityScores> modalities, GroupResponses responses)
    {
        foreach (var subject in responses.Conditions.SelectMany(responses.Subjects))
        {
            foreach (var row in ResponseRows(subject.Condition, subject.Response, responses.Unit))
            {
                yield return row with
                {
                    Subject = subject.Subject,
                };
            }
        }

        foreach (var scores in modalities)
        {
            yield return AccuracyRow(scores, "fnirs", scores.Optical);
            yield return AccuracyRow(scores, "eeg", scores.Eeg);
            yield return AccuracyRow(scores, "hybrid", scores.Hybrid);
            yield return AccuracyRow(scores, "chance", scores.Chance);
        }
    }

    private static Row AccuracyRow(ModalityScores scores, string name, double accuracy) =>
        new($"accuracy_{name}", accuracy, Proportion) { Subject = scores.Subject, Condition = scores.Decoder.Classes };

    private static IEnumerable<Row> GroupRows(string condition, GroupResponses responses)
    {
        var subjectResponses = responses.Subjects(condition).ConvertAll(subject => subject.Response);
        foreach (var (chromophore, name) in Chromophores)
        {
            foreach (var result in GroupMap.Of(subjectResponses, chromophore))
            {
                var mean = new Row($"{name}_response", result.Effect.Mean, responses.Unit)
                {
                    Condition = condition,
                    Pair = $"{result.Pair}",
                    Count = result.Effect.Count,
                };
                yield return mean;
                yield return mean with
                {
                    Measure = $"{name}_t",
                    Value = result.Test.Statistic,
                    Unit = "",
                };
                yield return mean with
                {
                    Measure = $"{name}_p",
                    Value = result.Test.PValue,
                    Unit = "",
                };
                yield return mean with
                {
                    Measure = $"{name}_q",
                    Value = result.QValue,
                    Unit = "",
                };
            }
        }
    }

    private static IEnumerable<Row> ResponseRows(string condition, ConditionResponse response, string unit)
    {
        // The null pair stands for the mean of the long pairs.
        OptodePair?[] pairs = [null, .. response.Pairs];
        foreach (var pair in pairs)
        {
            foreach (var (chromophore, name) in Chromophores)
            {
                yield return new Row($"{name}_response", response.Mean(pair, chromophore), unit)
                {
                    Condition = condition,
                    Pair = pair?.ToString() ?? LongPairs,
                    Count = response.TrialCount,
                };
            }
        }
    }

    private sealed record Row(string Measure, double? Value, string Unit)
    {
        public string? Subject { get; init; }

        public SessionKey? Session { get; init; }

        public string? Condition { get; init; }

        public string? Pair { get; init; }

        /// <summary>How many trials or subjects the value comes from.</summary>
        public int? Count { get; init; }
    }
}
