namespace NirsLab.Web.Features.Review.Views;

/// <summary>One of a session's streams, raw or processed, as the Signals tab offers it.</summary>
/// <param name="Stream">The stream's index in the session's header.</param>
internal sealed record SignalChoice(int Stream, bool IsRaw, string Title)
{
    /// <summary>The choice's name in the page's URL, such as "raw0".</summary>
    public string Key => IsRaw ? $"raw{Stream}" : $"processed{Stream}";

    /// <summary>Lists every stream raw, and the main light and the EEG processed as well.</summary>
    public static IEnumerable<SignalChoice> AllOf(IReadOnlyList<StreamInfo> streams)
    {
        foreach (var (index, stream) in streams.Index())
        {
            var rawName = stream.IsOptical ? Wording.Of(stream.Kind).ToLowerInvariant() : stream.Name;
            yield return new SignalChoice(index, IsRaw: true, $"Raw: {rawName}");
            if (stream.Kind == StreamKind.Eeg)
            {
                yield return new SignalChoice(index, IsRaw: false, $"Processed: {stream.Name}");
            }
            else if (stream.IsOptical && index == MainIndex(streams))
            {
                yield return new SignalChoice(index, IsRaw: false, "Processed: HbO and HbR");
            }
        }
    }

    /// <summary>Returns the choice that the URL names, or else the raw main stream.</summary>
    public static SignalChoice Find(IReadOnlyList<StreamInfo> streams, string? key)
    {
        var all = AllOf(streams).ToList();
        return all.Find(choice => choice.Key == key) ?? all.First(choice => choice.Stream == MainIndex(streams));
    }

    private static int MainIndex(IReadOnlyList<StreamInfo> streams)
    {
        var opticalIndex = streams.ToList().FindIndex(stream => stream.IsOptical);
        return opticalIndex >= 0 ? opticalIndex : 0;
    }
}
