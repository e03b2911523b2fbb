using NirsLab.Signal;
using NirsLab.Storage.Sessions;

namespace NirsLab.Lab.Review;

/// <summary>Reads the stretch of a stored session that a reviewer has in view, raw or processed.</summary>
public static class SignalWindows
{
    // Filters need this much signal on either side to settle.
    private const double MarginSeconds = 10;
    private const double MaxProcessedValues = 40e6;
    private const double SecondsPerMinute = 60;

    /// <summary>
    /// Runs only the visible part of an EEG stream through a pipeline, since hours of EEG would not fit in memory.
    /// </summary>
    public static RecordedStream ProcessEeg(
        SessionReview review,
        int stream,
        PipelineDesign design,
        double fromSeconds,
        double toSeconds,
        CancellationToken cancellation
    )
    {
        var info = review.Header.Streams[stream];
        var maxSeconds = MaxProcessedValues / info.RateHz / info.Channels.Count;
        if (toSeconds - fromSeconds > maxSeconds)
        {
            throw new InputException(
                $"Zoom in to {maxSeconds / SecondsPerMinute:0} minutes or less to see this EEG through the pipeline."
            );
        }

        var allColumns = Enumerable.Range(0, info.Channels.Count).ToArray();
        var window = review.Read(reader =>
            reader.Window(stream, allColumns, fromSeconds - MarginSeconds, toSeconds + MarginSeconds, isWhole: true)
        );
        var sampleBySample = Enumerable
            .Range(0, window.Times.Length)
            .SelectMany(sample => window.Columns.Select(column => column[sample]));
        var raw = new RecordedStream(info, new SampleBlock(window.Times, [.. sampleBySample], allColumns.Length));
        var context = new StageContext(review.Header.Montage) { Cancellation = cancellation };
        return design.For(StreamKind.Eeg).Apply(raw, context);
    }

    /// <summary>Cuts some channels between two times out of a stream that is in memory.</summary>
    public static SignalWindow Cut(RecordedStream stream, int[] columns, double fromSeconds, double toSeconds)
    {
        var first = stream.Samples.CountBefore(fromSeconds);
        var end = stream.Samples.CountBefore(toSeconds);
        return new SignalWindow(stream.TimesSeconds[first..end], Array.ConvertAll(columns, ValuesOf));

        double[] ValuesOf(int column) =>
            [.. Enumerable.Range(first, end - first).Select(sample => stream.Samples[sample, column])];
    }
}
