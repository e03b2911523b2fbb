using NirsLab.Signal.Cleaning;
using NirsLab.Signal.Spectra;

namespace NirsLab.Signal.Eeg;

internal enum HilbertOutput
{
    Envelope,
    Phase,
}

[Step("hilbert", "Hilbert transform", "Gives a rhythm's envelope or phase. Band-pass first.")]
internal sealed record Hilbert([Setting("output", "Output")] HilbertOutput Output = HilbertOutput.Envelope) : Stage
{
    private const string Radians = "rad";

    public override bool IsCausal => false;

    public override IReadOnlyList<StreamKind> Takes => [StreamKind.Eeg];

    public override bool KeepsLevel => false;

    public override string Describe() => $"Hilbert {(Output == HilbertOutput.Phase ? "phase" : "envelope")}";

    protected override StageRun Begin(StreamInfo input, StageContext context) =>
        new WholeRun(
            Output == HilbertOutput.Phase
                ? input with
                {
                    Channels = [.. input.Channels.Select(channel => channel with { Unit = Radians })],
                }
                : input,
            (columns, _) =>
                Parallel.For(0, columns.Length, column =>
                    columns[column] = Array.ConvertAll(AnalyticSignal.Of(columns[column]), value =>
                        Output == HilbertOutput.Phase ? value.Phase : value.Magnitude
                    )
                )
        );
}
