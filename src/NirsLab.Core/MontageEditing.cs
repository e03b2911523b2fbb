namespace NirsLab.Core;

/// <summary>Edits a saved montage. Each method returns a new one.</summary>
public static class MontageEditing
{
    /// <summary>A new optode is paired with every long-pair optode of the other kind up to this far away.</summary>
    public const double MaxUsualPairMm = 45;

    private const double ShortPairMm = 8;
    private const double ClearanceMm = 3;

    /// <summary>This is an empty montage on the 10-5 head.</summary>
    public static Montage Blank { get; } = Montage.Empty with { Landmarks = TenFive.Landmarks };

    public static bool IsOnTenFiveHead(this Montage montage) => montage.Landmarks.SequenceEqual(TenFive.Landmarks);

    public static IReadOnlyList<Optode> Optodes(this Montage montage, OptodeKind kind) =>
        kind == OptodeKind.Source ? montage.Sources : montage.Detectors;

    /// <summary>Adds an optode at a 10-5 position, and pairs it with its neighbours of the other kind.</summary>
    public static Montage WithOptode(this Montage montage, OptodeKind kind, string label)
    {
        var (placed, index) = montage.AddOptode(kind, label, montage.FreePositionAt(label));
        IEnumerable<OptodePair> candidates;
        if (kind == OptodeKind.Source)
        {
            var longDetectors = placed.Detectors.Where(detector => !montage.IsShortDetector(detector));
            candidates = longDetectors.Select(detector => new OptodePair(index, detector.Index));
        }
        else
        {
            candidates = placed.Sources.Select(source => new OptodePair(source.Index, index));
        }

        var neighbours = candidates.Where(pair => placed.DistanceMm(pair) <= MaxUsualPairMm);
        return placed.WithPairs(placed.Pairs.Concat(neighbours));
    }

    /// <summary>Adds a detector just behind a source, which is paired with that source alone.</summary>
    public static Montage WithShortDetector(this Montage montage, int source)
    {
        if (
            montage.Source(source) is not { PositionMm: { } position } optode
            || montage.Pairs.Any(pair => pair.Source == source && montage.IsShort(pair))
        )
        {
            throw new InputException($"S{source} has a short channel already, or no position.");
        }

        // The detector is turned about the ear-to-ear axis, or about the vertical for a source near an ear.
        var outward = position.Unit();
        var isFarFromEars = Math.Abs(outward.X) < 0.9;
        var axis = isFarFromEars ? new Point3(1, 0, 0) : new Point3(0, 0, 1);
        var along = axis.Cross(outward).Unit();
        var angleOfChord = 2 * Math.Asin(ShortPairMm / 2 / position.Length());
        var (sine, cosine) = Math.SinCos(angleOfChord);
        var detectorPosition = position.Times(cosine).Plus(along.Times(sine * position.Length()));
        var (placed, index) = montage.AddOptode(OptodeKind.Detector, $"near {optode.Label}", detectorPosition);
        return placed.WithPairs(placed.Pairs.Append(new OptodePair(source, index)));
    }

    public static Montage WithElectrode(this Montage montage, string label) =>
        montage with
        {
            Electrodes =
            [
                .. montage.Electrodes,
                new Electrode(TenFive.Find(label)?.Label ?? label, montage.FreePositionAt(label)),
            ],
        };

    public static Montage WithoutElectrode(this Montage montage, string label) =>
        montage with
        {
            Electrodes = [.. montage.Electrodes.Where(electrode => electrode.Label != label)],
        };

    /// <summary>
    /// Removes an optode and its pairs. The others keep their numbers, which are those of the instrument's sockets.
    /// </summary>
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
        OptodePair SwapEnd(OptodePair pair) =>
            kind == OptodeKind.Source
                ? new OptodePair(Swap(pair.Source), pair.Detector)
                : new OptodePair(pair.Source, Swap(pair.Detector));

        var optodes = montage.Optodes(kind).Select(optode => optode with { Index = Swap(optode.Index) });
        return montage.WithOptodes(kind, optodes).WithPairs(montage.Pairs.Select(SwapEnd));
    }

    public static Montage WithPairs(this Montage montage, IEnumerable<OptodePair> pairs) =>
        montage with
        {
            Pairs = [.. pairs.Distinct().OrderBy(pair => pair.Source).ThenBy(pair => pair.Detector)],
        };

    private static int End(this OptodePair pair, OptodeKind kind) =>
        kind == OptodeKind.Source ? pair.Source : pair.Detector;

    private static bool IsShortDetector(this Montage montage, Optode detector)
    {
        var pairs = montage.Pairs.Where(pair => pair.Detector == detector.Index).ToList();
        return pairs.Count > 0 && pairs.TrueForAll(montage.IsShort);
    }

    private static Point3 FreePositionAt(this Montage montage, string label)
    {
        var position = TenFive.At(label);
        var taken = montage
            .Sources.Concat(montage.Detectors)
            .Select(optode => optode.PositionMm)
            .Concat(montage.Electrodes.Select(electrode => (Point3?)electrode.PositionMm));
        if (taken.Any(other => other?.DistanceTo(position) < ClearanceMm))
        {
            throw new InputException($"{label} is taken. Remove what is there first.");
        }

        return position;
    }

    /// <summary>Adds an optode under the lowest free number, and returns that number too.</summary>
    private static (Montage Montage, int Index) AddOptode(
        this Montage montage,
        OptodeKind kind,
        string label,
        Point3 position
    )
    {
        var optodes = montage.Optodes(kind);
        var usedIndices = optodes.Select(optode => optode.Index);
        var index = Enumerable.Range(1, optodes.Count + 1).Except(usedIndices).First();
        var added = new Optode(index, TenFive.Find(label)?.Label ?? label, position, FlatPositionMm: null);
        return (montage.WithOptodes(kind, optodes.Append(added)), index);
    }

    private static Montage WithOptodes(this Montage montage, OptodeKind kind, IEnumerable<Optode> optodes)
    {
        IReadOnlyList<Optode> sorted = [.. optodes.OrderBy(optode => optode.Index)];
        return kind == OptodeKind.Source ? montage with { Sources = sorted } : montage with { Detectors = sorted };
    }
}
