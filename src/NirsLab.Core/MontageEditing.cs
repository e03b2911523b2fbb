namespace NirsLab.Core;

public enum OptodeKind
{
    Source,
    Detector,
}

/// <summary>Changes to a saved montage. Each gives a new one.</summary>
internal static class MontageEditing
{
    /// <summary>A new optode is paired with every long-pair optode of the other kind up to this far away.</summary>
    public const double LongestUsualPairMm = 45;

    private const double ShortPairMm = 8;
    private const double ClearanceMm = 3;

    /// <summary>An empty montage on the 10-5 head.</summary>
    public static Montage Blank { get; } = Montage.Empty with { Landmarks = TenFive.Landmarks };

    public static bool IsOnTenFiveHead(this Montage montage) => montage.Landmarks.SequenceEqual(TenFive.Landmarks);

    public static IReadOnlyList<Optode> Optodes(this Montage montage, OptodeKind kind) =>
        kind == OptodeKind.Source ? montage.Sources : montage.Detectors;

    public static Montage WithOptode(this Montage montage, OptodeKind kind, string site)
    {
        var (placed, index) = montage.Adding(kind, site, montage.FreeAt(site));
        var neighbours =
            kind == OptodeKind.Source
                ? placed
                    .Detectors.Where(detector => !montage.IsShortDetector(detector))
                    .Select(detector => new OptodePair(index, detector.Index))
                : placed.Sources.Select(source => new OptodePair(source.Index, index));
        return placed.WithPairs(
            placed.Pairs.Concat(neighbours.Where(pair => placed.DistanceMm(pair) <= LongestUsualPairMm))
        );
    }

    /// <summary>A detector just behind a source, which listens to that source alone.</summary>
    public static Montage WithShortDetector(this Montage montage, int source)
    {
        if (
            montage.Source(source) is not { PositionMm: { } position } optode
            || montage.Pairs.Any(pair => pair.Source == source && montage.IsShort(pair))
        )
        {
            throw new InputException($"S{source} has a short channel already, or no position.");
        }

        var outward = position.Unit();
        var along = (Math.Abs(outward.X) < 0.9 ? new Point3(1, 0, 0) : new Point3(0, 0, 1)).Cross(outward).Unit();
        var (sine, cosine) = Math.SinCos(2 * Math.Asin(ShortPairMm / 2 / position.Length()));
        var (placed, index) = montage.Adding(
            OptodeKind.Detector,
            $"near {optode.Label}",
            position.Times(cosine).Plus(along.Times(sine * position.Length()))
        );
        return placed.WithPairs(placed.Pairs.Append(new OptodePair(source, index)));
    }

    public static Montage WithElectrode(this Montage montage, string site) =>
        montage with
        {
            Electrodes =
            [
                .. montage.Electrodes,
                new Electrode(TenFive.Find(site)?.Label ?? site, montage.FreeAt(site)),
            ],
        };

    public static Montage WithoutElectrode(this Montage montage, string label) =>
        montage with
        {
            Electrodes = [.. montage.Electrodes.Where(electrode => electrode.Label != label)],
        };

    /// <summary>The others keep their numbers, which are those of the instrument's sockets.</summary>
    public static Montage WithoutOptode(this Montage montage, OptodeKind kind, int index) =>
        montage
            .WithOptodes(kind, montage.Optodes(kind).Where(optode => optode.Index != index))
            .WithPairs(montage.Pairs.Where(pair => pair.End(kind) != index));

    public static Montage Renumbered(this Montage montage, OptodeKind kind, int from, int to)
    {
        if (to is < 1 or > 9999)
        {
            throw new InputException($"An optode's number must be from 1 to 9999, not {to}.");
        }

        // An optode that has the new number takes the old one.
        int Swap(int index)
        {
            if (index == from)
            {
                return to;
            }

            return index == to ? from : index;
        }
        return montage
            .WithOptodes(kind, montage.Optodes(kind).Select(optode => optode with { Index = Swap(optode.Index) }))
            .WithPairs(
                montage.Pairs.Select(pair =>
                    kind == OptodeKind.Source
                        ? pair with
                        {
                            Source = Swap(pair.Source),
                        }
                        : pair with
                        {
                            Detector = Swap(pair.Detector),
                        }
                )
            );
    }

    public static Montage WithPairs(this Montage montage, IEnumerable<OptodePair> pairs) =>
        montage with
        {
            Pairs = [.. pairs.Distinct().OrderBy(pair => pair.Source).ThenBy(pair => pair.Detector)],
        };

    private static int End(this OptodePair pair, OptodeKind kind) =>
        kind == OptodeKind.Source ? pair.Source : pair.Detector;

    private static bool IsShortDetector(this Montage montage, Optode detector) =>
        montage.Pairs.Where(pair => pair.Detector == detector.Index).ToList() is { Count: > 0 } pairs
        && pairs.TrueForAll(montage.IsShort);

    private static Point3 FreeAt(this Montage montage, string site)
    {
        var position = TenFive.At(site);
        var taken = montage
            .Sources.Concat(montage.Detectors)
            .Select(optode => optode.PositionMm)
            .Concat(montage.Electrodes.Select(electrode => (Point3?)electrode.PositionMm));
        if (taken.Any(other => other?.DistanceTo(position) < ClearanceMm))
        {
            throw new InputException($"{site} is taken. Remove what is there first.");
        }

        return position;
    }

    private static (Montage Montage, int Index) Adding(
        this Montage montage,
        OptodeKind kind,
        string label,
        Point3 position
    )
    {
        var index = Enumerable
            .Range(1, montage.Optodes(kind).Count + 1)
            .Except(montage.Optodes(kind).Select(optode => optode.Index))
            .First();
        return (
            montage.WithOptodes(
                kind,
                montage.Optodes(kind).Append(new Optode(index, TenFive.Find(label)?.Label ?? label, position, null))
            ),
            index
        );
    }

    private static Montage WithOptodes(this Montage montage, OptodeKind kind, IEnumerable<Optode> optodes) =>
        kind == OptodeKind.Source
            ? montage with
            {
                Sources = [.. optodes.OrderBy(optode => optode.Index)],
            }
            : montage with
            {
                Detectors = [.. optodes.OrderBy(optode => optode.Index)],
            };
}
