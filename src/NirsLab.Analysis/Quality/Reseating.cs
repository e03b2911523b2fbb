using System.Diagnostics;
using NirsLab.Signal;

namespace NirsLab.Analysis.Quality;

/// <summary>Tells the operator which optodes or electrode to reseat, and why.</summary>
/// <param name="Targets">A name such as <c>S2</c>, or two when the channels cannot tell which end is at fault.</param>
public sealed record Reseating(IReadOnlyList<string> Targets, Fault Fault, IReadOnlyList<string> Sites)
{
    public string Headline => $"{string.Join(" or ", Targets)}: {NameOf(Fault)}";

    public string Remedy =>
        Fault switch
        {
            Fault.NoPulse => "Part the hair, and reseat it so that it touches the scalp.",
            Fault.Saturated => "Shield it from room light, or lower its gain or power.",
            Fault.Dark => "Check its fibre or cable, and move the hair from under it.",
            Fault.Noisy => "Reseat it firmly, and keep its cable still.",
            Fault.Railed => "Check its contact and the reference, and add gel.",
            Fault.Mains => "Add gel to lower its impedance, and move power cables away.",
            Fault.None or Fault.Missing or Fault.Flat or Fault.WeakWavelength or Fault.Moving =>
                "Check that it is plugged in and not saturated.",
            _ => throw new UnreachableException($"The fault {Fault} has no remedy."),
        };

    /// <summary>Returns a fault as the operator reads it. Most faults are worded by their names.</summary>
    public static string NameOf(Fault fault) =>
        fault switch
        {
            Fault.NoPulse => "no pulse",
            Fault.Missing => "no values",
            Fault.Mains => "mains hum",
            Fault.WeakWavelength => "pulse at one wavelength only",
            _ => fault.ToString().ToLowerInvariant(),
        };

    /// <summary>
    /// Blames the fewest optodes that explain the bad pairs. An optode that has a good pair must be touching the scalp,
    /// so it is never the only one blamed.
    /// </summary>
    /// <param name="faults">Each bad site's fault, by name.</param>
    public static IReadOnlyList<Reseating> For(IReadOnlyList<Site> sites, IReadOnlyDictionary<string, Fault> faults)
    {
        bool IsBad(Site site) => faults.ContainsKey(site.Name);

        // A site's ends are its two optodes, or its one electrode. A suspect is an end whose sites are all bad.
        var sitesByEnd = sites
            .SelectMany(EndsOf, (site, end) => (Site: site, End: end))
            .GroupBy(entry => entry.End, entry => entry.Site);
        var suspects = sitesByEnd.Where(ofEnd => ofEnd.All(IsBad)).ToList();
        var unexplained = sites.Where(IsBad).ToList();
        var advice = new List<Reseating>();
        while (true)
        {
            var worst = suspects.MaxBy(suspect => suspect.Intersect(unexplained).Count());
            if (worst is null || !worst.Intersect(unexplained).Any())
            {
                break;
            }

            // Optodes that serve the very same pairs cannot be told apart.
            var targets = suspects.Where(suspect => suspect.SequenceEqual(worst)).Select(suspect => suspect.Key);
            advice.Add(Blame(targets, worst, faults));
            unexplained.RemoveAll(worst.Contains);
        }

        advice.AddRange(unexplained.Select(site => Blame(EndsOf(site), [site], faults)));
        return advice;
    }

    /// <summary>Returns the names of a pair's two optodes, or of an electrode.</summary>
    private static string[] EndsOf(Site site) =>
        site.Pair is { } pair ? [$"S{pair.Source}", $"D{pair.Detector}"] : [site.Name];

    private static Reseating Blame(
        IEnumerable<string> targets,
        IEnumerable<Site> badSites,
        IReadOnlyDictionary<string, Fault> faults
    )
    {
        var commonest = badSites.CountBy(site => faults[site.Name]).MaxBy(count => count.Value).Key;
        return new Reseating([.. targets], commonest, [.. badSites.Select(site => site.Name)]);
    }
}
