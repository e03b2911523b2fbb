using NirsLab.Signal;

namespace NirsLab.Analysis.Quality;

/// <summary>Which optodes or electrode to see to, and why.</summary>
/// <param name="Targets">Such as <c>S2</c>; two when the channels cannot tell which end is at fault.</param>
public sealed record Reseating(IReadOnlyList<string> Targets, Fault Fault, IReadOnlyList<string> Sites)
{
    public string Headline => $"{string.Join(" or ", Targets)}: {Words(Fault)}";

    public string Remedy =>
        Fault switch
        {
            Fault.NoPulse => "Part the hair, and reseat it so that it touches the scalp.",
            Fault.Saturated => "Shield it from room light, or lower its gain or power.",
            Fault.Dark => "Check its fibre or cable, and move the hair from under it.",
            Fault.Noisy => "Reseat it firmly, and keep its cable still.",
            Fault.Railed => "Check its contact and the reference, and add gel.",
            Fault.Mains => "Add gel to lower its impedance, and move power cables away.",
            _ => "Check that it is plugged in and not saturated.",
        };

    internal static string Words(Fault fault) =>
        fault switch
        {
            Fault.NoPulse => "no pulse",
            Fault.Missing => "no values",
            Fault.Mains => "mains hum",
            Fault.WeakWavelength => "pulse at one wavelength only",
            _ => fault.ToString().ToLowerInvariant(),
        };

    /// <summary>Blames the fewest optodes that explain the bad pairs. An optode with one sound pair is in contact, so it is not blamed alone.</summary>
    /// <param name="faults">Each bad site's fault, by name.</param>
    internal static IReadOnlyList<Reseating> For(IReadOnlyList<Site> sites, IReadOnlyDictionary<string, Fault> faults)
    {
        static string[] Ends(Site site) =>
            site.Pair is { } pair ? [$"S{pair.Source}", $"D{pair.Detector}"] : [site.Name];
        Reseating Of(IEnumerable<string> targets, IEnumerable<Site> bad) =>
            new(
                [.. targets],
                bad.CountBy(site => faults[site.Name]).MaxBy(count => count.Value).Key,
                [.. bad.Select(site => site.Name)]
            );

        var unexplained = sites.Where(site => faults.ContainsKey(site.Name)).ToList();
        var suspects = sites
            .SelectMany(Ends, (site, end) => (site, end))
            .GroupBy(entry => entry.end, entry => entry.site)
            .Where(own => own.All(site => faults.ContainsKey(site.Name)))
            .ToList();
        var advice = new List<Reseating>();
        while (
            suspects.MaxBy(own => own.Intersect(unexplained).Count()) is { } worst && worst.Intersect(unexplained).Any()
        )
        {
            advice.Add(Of(suspects.Where(other => other.SequenceEqual(worst)).Select(other => other.Key), worst));
            unexplained.RemoveAll(worst.Contains);
        }

        return [.. advice, .. unexplained.Select(site => Of(Ends(site), [site]))];
    }
}
