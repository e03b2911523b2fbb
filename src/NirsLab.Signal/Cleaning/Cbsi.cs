namespace NirsLab.Signal.Cleaning;

/// <summary>Applies correlation-based signal improvement (Cui, Bray and Reiss 2010).</summary>
[Step(
    "cbsi",
    "Correlation-based correction",
    "Removes what HbO and HbR do together, as motion makes them, and leaves them exact mirror images.",
    Role = StageRole.Motion
)]
internal sealed record Cbsi : Stage
{
    public override bool IsCausal => false;

    public override IReadOnlyList<StreamKind> Takes => [StreamKind.Hemoglobin];

    public override string Describe() => "correlation-based signal improvement";

    protected override StageRun Begin(StreamInfo input, StageContext context) =>
        new WholeRun(input, (columns, _) => Correct(input, columns), context.Cancellation);

    private static void Correct(StreamInfo input, double[][] columns)
    {
        foreach (var pair in input.Pairs())
        {
            var oxy = input.IndexOf(new HemoglobinKey(pair, Chromophore.Hbo));
            var deoxy = input.IndexOf(new HemoglobinKey(pair, Chromophore.Hbr));
            if (oxy < 0 || deoxy < 0 || !TimeSeries.Varies(columns[oxy]) || !TimeSeries.Varies(columns[deoxy]))
            {
                continue;
            }

            var ratio = Math.Sqrt(TimeSeries.Variance(columns[oxy]) / TimeSeries.Variance(columns[deoxy]));
            columns[oxy] = [.. columns[oxy].Zip(columns[deoxy], (hbo, hbr) => (hbo - (ratio * hbr)) / 2)];
            columns[deoxy] = Array.ConvertAll(columns[oxy], hbo => -hbo / ratio);
        }
    }
}
