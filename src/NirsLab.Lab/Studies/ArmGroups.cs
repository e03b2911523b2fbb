using NirsLab.Analysis.Studies;

namespace NirsLab.Lab.Studies;

/// <summary>A protocol's responses, split by the feedback that each session gave.</summary>
/// <param name="InBothArms">
/// The subjects with sessions of both kinds. They are in neither group, since the test needs independent groups.
/// </param>
public sealed record ArmGroups(GroupResponses Real, GroupResponses Sham, IReadOnlyList<string> InBothArms)
{
    /// <summary>Splits the responses, or returns null if no session of them is known to have run in an arm.</summary>
    public static ArmGroups? Of(GroupResponses responses, IReadOnlyDictionary<string, bool> shamBySession)
    {
        var inAnArm = responses.Sessions.Where(session => shamBySession.ContainsKey(session.Key.Id)).ToList();
        if (inAnArm.Count == 0)
        {
            return null;
        }

        var inBothArms = inAnArm
            .GroupBy(session => session.Key.Subject, session => shamBySession[session.Key.Id])
            .Where(arms => arms.Distinct().Count() > 1)
            .Select(arms => arms.Key)
            .ToList();
        var byIsSham = inAnArm
            .Where(session => !inBothArms.Contains(session.Key.Subject))
            .ToLookup(session => shamBySession[session.Key.Id]);
        var real = GroupResponses.Pool([.. byIsSham[false]], unusable: []);
        var sham = GroupResponses.Pool([.. byIsSham[true]], unusable: []);
        return new ArmGroups(real, sham, inBothArms);
    }
}
