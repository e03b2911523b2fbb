using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Events;
using NirsLab.Analysis.Sessions;
using NirsLab.Devices.Simulator;
using NirsLab.Lab.Sessions;
using NirsLab.Protocols;
using NirsLab.Signal.Cleaning;
using NirsLab.Storage.Sessions;
using NirsLab.Tests.Support.Samples;
using NirsLab.Web.Charts.Svg;

namespace NirsLab.Tests.Integration.Acquisition;

/// <summary>Checks a trained decoder in a live session.</summary>
public sealed class LiveDecoderTests : AcquisitionTest
{
    private static readonly SimulatorSettings Hybrid = new() { Eeg = true, Accelerometer = true };

    private static readonly Lazy<Task<Decoder>> Trained = new(TrainAsync);

    [Fact]
    public async Task A_hybrid_session_with_failing_sensors_recomputes_to_the_same_bits_and_a_change_is_found()
    {
        var decoder = await Trained.Value;
        var device = Hybrid with
        {
            Motion = true,
            Faults = [new(SimulatedFaultKind.Loose, "S2", 31, 60), new(SimulatedFaultKind.Flat, "C3", 50, 70)],
        };
        var live = await Service.RecordAsync(
            Plan(device) with
            {
                Protocol = BuiltInProtocols.Named("demo"),
                Decoder = new("Hands", decoder, 0.5),
                Seed = 3,
            }
        );
        await PassUntilAsync(() => live.HasEnded, stepSeconds: 0.77);

        var (stored, reader) = await StoredAsync(live.SessionId);
        using (reader)
        {
            var decisions = reader.DecoderDecisions();
            Assert.Contains(reader.Masks(), mask => mask.Site == "C3");
            Assert.Equal(8, decisions.Count(decision => decision is { IsSliding: false, Choice: not null }));
            Assert.All(decisions, decision => Assert.Equal(1, decision.Probabilities!.Sum(), 1e-12));
            var storedScore = RunningScore.Of(reader.Header.Decoder!.Decoder.Design, decisions)!;
            Assert.Equal(storedScore.Balanced, live.Decoding()!.Accuracy!.Balanced);
            Assert.Equal(
                new Recomputation(decisions.Count, decisions.Count, decisions.Count, null),
                reader.Recompute(default)
            );
            Assert.InRange(decisions.Count, 200, 270);
        }

        using (
            var file = SessionFile.Connect(Store.FilePath(stored.Id), Microsoft.Data.Sqlite.SqliteOpenMode.ReadWrite)
        )
        {
            // The checksum is changed to match, so that only the recomputation can tell.
            file.CreateFunction("checksum_of", (byte[] times, byte[] samples) => BlockRow.ChecksumOf(times, samples));
            file.Execute(
                """
                UPDATE blocks
                SET samples = zeroblob(length(samples)), checksum = checksum_of(times, zeroblob(length(samples)))
                WHERE rowid = (SELECT min(rowid) FROM blocks WHERE stream = 0 AND first_time > 80)
                """
            );
        }

        using var changed = Store.Open(stored);
        Assert.InRange(changed.Recompute(default).FirstDifferenceSeconds!.Value, 80, 100);
    }

    [Fact]
    public async Task With_most_channels_masked_it_abstains_and_says_so()
    {
        var decoder = await Trained.Value;
        var plan = Plan(Hybrid) with { Decoder = new("Hands", decoder, 0.5), LimitSeconds = 20 };
        var live = await Service.RecordAsync(plan);
        foreach (var pair in decoder.Inputs.Pairs.Skip(5))
        {
            live.Override(First, $"{pair}", masked: true);
        }
        await PassUntilAsync(() => live.HasEnded, stepSeconds: 0.5);

        Assert.True(live.Decoding()!.Latest is { Choice: null, Probabilities: null });
        var (_, _, events) = await ResultAsync(live);
        Assert.Contains(events, entry =>
            entry is AlarmEvent alarm
            && alarm.Message.Contains("abstains: over half of its fNIRS channels are bad", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task A_decoder_that_does_not_fit_is_refused_before_the_start()
    {
        var decoder = await Trained.Value;
        Task RefusedAsync(string reason, SimulatorSettings device, Decoder used, double? step = 1) =>
            Wait.RefusedAsync(reason, () =>
                Service.RecordAsync(
                    Plan(device) with
                    {
                        Decoder = new("Hands", used, step),
                        Protocol = BuiltInProtocols.Named("finger-tapping"),
                    }
                )
            );

        await RefusedAsync("'Hands' does not fit this session. It needs EEG", new SimulatorSettings(), decoder);
        await RefusedAsync("at 10 Hz, and this comes at 25 Hz", Hybrid with { RateHz = 25 }, decoder);
        await RefusedAsync(
            "It needs S99_D1",
            Hybrid,
            decoder with
            {
                Inputs = decoder.Inputs with { Pairs = [new(99, 1)] },
            }
        );
        await RefusedAsync("trials of left and right, and there are none", Hybrid, decoder, step: null);
        await RefusedAsync("newer NirsLab", Hybrid, decoder with { FormatVersion = 2 });

        Assert.Empty(await Store.ListAsync(catalog => catalog.Sessions));
    }

    /// <summary>Trains a hybrid decoder whose optical pipeline also needs the accelerometer's stream.</summary>
    private static async Task<Decoder> TrainAsync()
    {
        var calibration = await Calibrations.RecordAsync(Hybrid, 1, 8, "left", "right");
        var training = Calibrations
            .Training("left,right,rest", calibration)
            .With(design =>
            {
                var stages = design.Pipeline.Optical.ToList();
                stages.Insert(1, new AccelerometerFilter());
                return design with { Pipeline = design.Pipeline with { Optical = stages } };
            });

        // Only the decoder is used, so its validation gets the fewest permutations that are allowed.
        var quick = training with { Permutations = 20 };
        return quick.Run().Decoder;
    }
}
