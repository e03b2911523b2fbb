using CsCheck;

namespace NirsLab.Tests.Unit.Formats;

/// <summary>Generates random parts of recordings, for the round trips of the writers.</summary>
internal static class RecordingGen
{
    public static readonly Gen<double> AnyBits = Gen.OneOf(
        Gen.Double[-1e3, 1e3],
        Gen.Long.Select(BitConverter.Int64BitsToDouble),
        Gen.OneOf(double.NaN, -0.0, double.NegativeInfinity)
    );

    public static readonly Gen<OptodePair[]> Pairs = Gen.Select(Gen.Int[1, 4], Gen.Int[1, 12], (source, detector) =>
        new OptodePair(source, detector)
    ).ArrayUnique[1, 7];

    public static readonly Gen<Marker[]> Markers = Gen.Select(
            Gen.Double[-5, 50],
            Gen.Double[0, 20],
            Gen.OneOf("1", "left hand", "左手/é", " "),
            Gen.Double[-2, 2]
        )
        .Select((onset, duration, label, value) => new Marker(onset, duration, label, value))
        .Array[0, 6]
        .Select(markers =>
            markers
                .OrderBy(marker => marker.OnsetSeconds)
                .ThenBy(marker => marker.Label, StringComparer.Ordinal)
                .ToArray()
        );

    public static Channel[] OpticalChannels(StreamKind kind, OptodePair[] pairs)
    {
        IEnumerable<Channel> ChannelsOf(OptodePair pair)
        {
            if (kind == StreamKind.Hemoglobin)
            {
                return Enum.GetValues<Chromophore>()
                    .Select(chromophore => new Channel(new HemoglobinKey(pair, chromophore), Units.Micromolar));
            }

            var intensityUnit = pair.Source == 1 ? "V" : Units.Arbitrary;
            var unit = kind == StreamKind.OpticalDensity ? Units.OpticalDensity : intensityUnit;
            return [new Channel(new WavelengthKey(pair, 850), unit), new Channel(new WavelengthKey(pair, 759.5), unit)];
        }

        return [.. pairs.SelectMany(ChannelsOf)];
    }

    public static Gen<RecordedStream> Streams(StreamKind kind, Channel[] channels, double startSeconds) =>
        from intervals in Gen.Double[0.01, 1].Array[0, 12]
        from values in AnyBits.Array[(intervals.Length + 1) * channels.Length]
        let times = Enumerable
            .Range(0, intervals.Length + 1)
            .Select(count => startSeconds + intervals.Take(count).Sum())
            .ToArray()
        select new RecordedStream(
            new StreamInfo("Stream", kind, 10, channels),
            new SampleBlock(times, values, channels.Length)
        );

    /// <summary>
    /// Generates montages that are in space, flat, both or absent, of any size, and with holes in their numbering.
    /// </summary>
    public static Gen<Montage> Montages(OptodePair[] pairs)
    {
        static Gen<Point3> Points(double sizeMm, double leastZ) =>
            Gen.Select(Gen.Double[-1, 1], Gen.Double[-1, 1], Gen.Double[leastZ, leastZ + 0.4], (x, y, z) =>
                new Point3(x * sizeMm, y * sizeMm, z * sizeMm)
            );
        static Optode[] Optodes(IEnumerable<int> numbers, string prefix, Point3[] points, bool spatial, bool flat) =>
            [
                .. numbers
                    .Distinct()
                    .Order()
                    .Select(
                        (number, row) =>
                            new Optode(
                                number,
                                $"{prefix}{number}",
                                spatial ? points[row] : null,
                                flat ? new Point2(points[row].Z, points[row].X) : null
                            )
                    ),
            ];

        return from sizeMm in Gen.OneOf(2.0, 40, 900)
            from sources in Points(sizeMm, 0.1).Array[pairs.Length]
            from detectors in Points(sizeMm, 0.6).Array[pairs.Length]
            from spatial in Gen.Bool
            from flat in Gen.Bool
            from landmarks in Points(sizeMm, 0).Select(point => new Landmark("Cz", point)).Array[0, spatial ? 4 : 0]
            from assumedMm in Gen.Double[5, 50].Nullable()
            select new Montage(
                Optodes(pairs.Select(pair => pair.Source), "Tx", sources, spatial, flat),
                Optodes(pairs.Select(pair => pair.Detector), "Rx", detectors, spatial, flat)
            )
            {
                Landmarks = landmarks,
                AssumedDistanceMm = assumedMm,
            };
    }
}
