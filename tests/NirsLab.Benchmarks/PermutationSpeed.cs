using System.Diagnostics;
using MathNet.Numerics.Distributions;
using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Decoding.Validation;
using NirsLab.Analysis.Decoding.Windows;
using NirsLab.Signal;

namespace NirsLab.Benchmarks;

/// <summary>
/// Times 1,000 permutations of 5-fold shrinkage LDA on 48 trials of 144 features, in the code that validates decoders.
/// </summary>
internal static class PermutationSpeed
{
    private const int Trials = 48;
    private const int Pairs = 36;
    private const int Permutations = 1000;
    private const int AllCores = -1;

    // A trial's summary ends with the means of the expected response and of its square.
    private const int TrailingMeans = 2;

    public static Task RunAsync()
    {
        var design = new DecoderDesign([new("a", ["a"]), new("b", ["b"])], PipelineDesign.Live, new OpticalFeatures())
        {
            Classifier = ClassifierKind.ShrinkageLda,
        };
        var validation = new CrossValidation(design, [Modality.Light], NoiseTrials(design), [""]);
        Measure("First run, with compiling, on all cores", validation, AllCores);
        Measure("All cores", validation, AllCores);
        Measure("One core", validation, cores: 1);
        return Task.CompletedTask;
    }

    private static IEnumerable<Trial> NoiseTrials(DecoderDesign design)
    {
        var noise = new Normal(new Random(1));
        var valuesPerPair =
            HemoglobinFeatureExtractor.FeaturesPerPair(design.Optical!) + HemoglobinFeatureExtractor.MeansPerPair;
        var length = (Pairs * valuesPerPair) + TrailingMeans;
        for (var cue = 0; cue < Trials; cue++)
        {
            var features = noise.Samples().Take(length).ToArray();
            var label = cue % 2;
            yield return new Trial(0, cue, label, (cue, cue + 1), [features]);
        }
    }

    private static void Measure(string title, CrossValidation validation, int cores)
    {
        var options = new ParallelOptions { MaxDegreeOfParallelism = cores };
        var began = Stopwatch.GetTimestamp();
        var cpuBefore = Environment.CpuUsage.TotalTime;
        var accuracy = validation.Test(validation.Scores(validation.Labels), Permutations, options);
        var seconds = Stopwatch.GetElapsedTime(began).TotalSeconds;
        var cpuSeconds = (Environment.CpuUsage.TotalTime - cpuBefore).TotalSeconds;
        Console.WriteLine($"{title}: {seconds:0.00} s, with {cpuSeconds:0.00} s of CPU (p = {accuracy.PValue:0.00}).");
    }
}
