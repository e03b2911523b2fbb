using System.Globalization;
using System.Text.RegularExpressions;

namespace NirsLab.Protocols.Design;

/// <summary>Chooses the pairs whose signal is fed back.</summary>
/// <param name="Pairs">
/// The pairs' names if the area is <see cref="HeadArea.Listed"/>, such as <c>S1_D1, S2_D1</c>.
/// </param>
public sealed partial record Region(HeadArea Area, string Pairs = "")
{
    /// <summary>Returns the pairs that are listed, or none unless every word names a pair.</summary>
    public IReadOnlyList<OptodePair> ListedPairs()
    {
        var matches = Pairs
            .Split([' ', ',', ';'], StringSplitOptions.RemoveEmptyEntries)
            .Select(word => PairName().Match(word))
            .ToList();
        if (!matches.TrueForAll(match => match.Success))
        {
            return [];
        }

        var pairs = matches.Select(match => new OptodePair(Number(match.Groups[1]), Number(match.Groups[2])));
        return [.. pairs.Distinct()];

        static int Number(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);
    }

    public string Describe() =>
        Area switch
        {
            HeadArea.All => "all long pairs",
            HeadArea.Scalp => "the short pairs",
            HeadArea.Listed => string.Join(", ", ListedPairs()),
            _ => $"the {Area.ToString().ToLowerInvariant()} of the head",
        };

    internal void Validate(FieldValidator fields, string field)
    {
        fields.Require(field, Enum.IsDefined(Area), "it is not one of the known regions.");
        fields.Require(
            $"{field}'s pairs",
            Area != HeadArea.Listed || (Pairs.Length <= ProtocolRules.MaxTextLength && ListedPairs().Count > 0),
            "list them like S1_D1, S2_D1."
        );
    }

    [GeneratedRegex("^S([0-9]{1,4})[_-]D([0-9]{1,4})$", RegexOptions.IgnoreCase)]
    private static partial Regex PairName();
}
