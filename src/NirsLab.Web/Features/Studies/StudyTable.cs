using NirsLab.Analysis.Groups;
using NirsLab.Formats.Text;

namespace NirsLab.Web.Features.Studies;

/// <summary>One protocol's results as a tidy table: one value in each row, and no row for a value that is unknown.</summary>
internal static class StudyTable
{
    private const string Share = "proportion";
    private const string LongPairs = "long_pairs";
    private static readonly (Chromophore Chromophore, string Name)[] Signals =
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
        foreach (
            var row in SessionRows(study.Usable(protocol), responses)
                .Concat(SubjectRows(ModalityScores.Of(study, protocol), responses))
                .Concat(GroupRows(responses))
        )
        {
            if (row.Value is { } value && double.IsFinite(value))
            {
                var level =
                    row.Session is not null ? "session"
                    : row.Subject is not null ? "subject"
                    : "group";
                table.Row(
                    protocol,
                    level,
                    row.Session?.Subject ?? row.Subject,
                    row.Session?.Session.Id,
                    row.Session?.Number,
                    row.Condition,
                    row.Pair,
                    row.Measure,
                    value,
                    row.Unit,
                    row.Count
                );
            }
        }
    }

    private static IEnumerable<Row> SessionRows(List<NumberedSession> usable, GroupResponses responses) =>
        [
            .. usable.SelectMany(own =>
                new Row[]
                {
                    new("quality", own.Session.Quality, Share, Session: own),
                    new("live_accuracy", own.Session.Accuracy, Share, Session: own),
                }
            ),
            .. from session in responses.Sessions
            from condition in session.Conditions
            from row in ResponseRows(condition.Key, condition.Value, session.Unit)
            select row with
            {
                Session = session.Source,
            },
        ];

    private static IEnumerable<Row> SubjectRows(List<ModalityScores> modalities, GroupResponses responses) =>
        [
            .. from condition in responses.Conditions
            from own in responses.Subjects(condition)
            from row in ResponseRows(condition, own.Response, responses.Unit)
            select row with
            {
                Subject = own.Subject,
            },
            .. from own in modalities
            from score in new (string Name, double Value)[]
            {
                ("fnirs", own.Optical),
                ("eeg", own.Eeg),
                ("hybrid", own.Hybrid),
                ("chance", own.Chance),
            }
            select new Row($"accuracy_{score.Name}", score.Value, Share, own.Decoder.Classes, Subject: own.Subject),
        ];

    private static IEnumerable<Row> GroupRows(GroupResponses responses) =>
        from condition in responses.Conditions
        from signal in Signals
        from test in GroupMap.Of(responses.Subjects(condition).ConvertAll(own => own.Response), signal.Chromophore)
        from figure in new (string Name, double Value, string Unit)[]
        {
            ("response", test.Effect.Mean, responses.Unit),
            ("t", test.Test.Statistic, ""),
            ("p", test.Test.PValue, ""),
            ("q", test.QValue, ""),
        }
        select new Row(
            $"{signal.Name}_{figure.Name}",
            figure.Value,
            figure.Unit,
            condition,
            $"{test.Pair}",
            test.Effect.Count
        );

    private static IEnumerable<Row> ResponseRows(string condition, ConditionResponse response, string unit) =>
        from pair in response.Pairs.Cast<OptodePair?>().Prepend(null)
        from signal in Signals
        select new Row(
            $"{signal.Name}_response",
            response.Mean(pair, signal.Chromophore),
            unit,
            condition,
            pair?.ToString() ?? LongPairs,
            response.TrialCount
        );

    private sealed record Row(
        string Measure,
        double? Value,
        string Unit,
        string? Condition = null,
        string? Pair = null,
        int? Count = null,
        string? Subject = null,
        NumberedSession? Session = null
    );
}
