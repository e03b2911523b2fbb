using NirsLab.Lab.Feedback;
using NirsLab.Protocols.Design;

namespace NirsLab.Web.Components.Forms;

/// <summary>Makes the usual lists of options for a <see cref="SelectField{T}"/>.</summary>
internal static class SelectOptions
{
    /// <summary>Offers every member of an enum, by its name unless other words are given.</summary>
    public static IEnumerable<(T Value, string Text)> OfEnum<T>(Func<T, string>? textOf = null)
        where T : struct, Enum =>
        Enum.GetValues<T>().Select(member => (member, textOf?.Invoke(member) ?? member.ToString()));

    /// <summary>Offers each text as both the value and its label.</summary>
    public static IEnumerable<(string Value, string Text)> OfTexts(IEnumerable<string> texts) =>
        texts.Select(text => (text, text));

    /// <summary>Offers subjects by their id, with their study and a warning if they have not consented.</summary>
    public static IEnumerable<(int? Value, string Text)> OfSubjects(IEnumerable<Subject> subjects)
    {
        foreach (var subject in subjects)
        {
            var warning = subject.ConsentDate is null ? " (no consent yet)" : "";
            yield return (subject.Id, $"{subject.Code} · {subject.Study?.Name}{warning}");
        }
    }

    /// <summary>Offers each feedback display, and none.</summary>
    public static IEnumerable<(FeedbackDisplay? Value, string Text)> OfFeedbackDisplays() =>
        OfEnum<FeedbackDisplay>(FeedbackWording.Title).OrNone("None");

    /// <summary>Puts an option for null first, such as "Any" or "None".</summary>
    public static IEnumerable<(T? Value, string Text)> OrNone<T>(
        this IEnumerable<(T Value, string Text)> options,
        string noneText
    )
        where T : struct => [(null, noneText), .. options.Select(option => ((T?)option.Value, option.Text))];

    /// <summary>Puts an option for null first, such as "Any" or "None".</summary>
    public static IEnumerable<(string? Value, string Text)> OrNone(
        this IEnumerable<(string Value, string Text)> options,
        string noneText
    ) => [(null, noneText), .. options];

    /// <summary>Returns whether a value is among some options.</summary>
    public static bool Offers<T>(this IEnumerable<(T Value, string Text)> options, T value) =>
        options.Any(option => EqualityComparer<T>.Default.Equals(option.Value, value));
}
