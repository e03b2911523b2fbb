using System.Diagnostics;
using MathNet.Numerics.Distributions;
using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Decoding.Validation;
using NirsLab.Analysis.Decoding.Windows;
using NirsLab.Signal;

namespace NirsLab.Benchmarks;

/// <summary>
/// 1,000 permutations of 5-fold shrinkage LDA on 48 trials of 144 features, by the code that validates decoders.
/// </summary>
internal static class PermutationSpeed
{
    private const int Trials = 48;
    private const int Pairs = 36;
    private const int Permutations = 1000;

    public static Task RunAsync()
    {
        var design = new DecoderDesign([new("a", ["a"]), new("b", ["b"])], PipelineDesign.Live, new OpticalFeatures())
        {
            Classifier = ClassifierKind.ShrinkageLda,
        };
        var noise = new Normal(new Random(1));
        var length =
            (
                Pairs
                * (
                    HemoglobinFeatureExtractor.FeaturesPerPair(design.Optical!)
                    + HemoglobinFeatureExtractor.MeansPerPair
                )
            ) + 2;
        var validation = new CrossValidation(
            design,
            [Modality.Light],
            Enumerable
                .Range(0, Trials)
                .Select(cue => new Trial(
                    0,
                    cue,
                    cue % 2,
                    (cue, cue + 1),
                    [
                        [.. noise.Samples().Take(length)],
                    ]
                )),
            [""]
        );
        foreach (
            var (name, cores) in new[]
            {
                ("First run, with compiling, on all cores", -1),
                ("All cores", -1),
                ("One core", 1),
            }
        )
        {
            var began = Stopwatch.GetTimestamp();
            var cpu = Environment.CpuUsage.TotalTime;
            var accuracy = validation.Test(
                validation.Scores(validation.Labels),
                Permutations,
                new ParallelOptions { MaxDegreeOfParallelism = cores }
            );
            Console.WriteLine(
                $"{name}: {Stopwatch.GetElapsedTime(began).TotalSeconds:0.00} s, with "
                    + $"{(Environment.CpuUsage.TotalTime - cpu).TotalSeconds:0.00} s of CPU (p = "
                    + $"{accuracy.PValue:0.00})."
            );
        }

        return Task.CompletedTask;
    }
}
