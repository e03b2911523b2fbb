using Microsoft.AspNetCore.Components;
using NirsLab.Storage.Sessions;

namespace NirsLab.Web.Features.Review;

/// <summary>Lists when, by whom and with what a session was recorded.</summary>
public sealed partial class SessionFacts
{
    [Parameter, EditorRequired]
    public Session Session { get; set; } = null!;

    [Parameter, EditorRequired]
    public SessionHeader Header { get; set; } = null!;

    private string OperatorLine =>
        Session.Rig is null ? Session.OperatorName : $"{Session.OperatorName}, on {Session.Rig.Name}";

    private string SourceAndSpeed => Header.Speed == 1 ? Session.Source : $"{Session.Source}, at {Header.Speed}× speed";

    private string StreamsLine => string.Join("; ", Header.Streams.Select(Describe));

    private static string Describe(StreamInfo stream) =>
        $"{Wording.Of(stream.Kind)}, {stream.Channels.Count} ch at {stream.RateHz:0.##} Hz";

    private string ProtocolLine()
    {
        if (Header.Protocol is null)
        {
            // An imported session has no seed that means anything.
            return Header.Pipeline is null ? "None" : $"None; seed {Header.Seed}";
        }

        var version = Session.ProtocolVersion is { } number ? $", version {number}" : "";
        return $"{Header.Protocol.Name}{version}; seed {Header.Seed}, participant {Header.Participant}";
    }

    private string LivePipelineLine()
    {
        string?[] descriptions = [Header.Pipeline?.Describe(), Header.EegPipeline?.Describe()];
        var name = Header.PipelineName ?? "default pipeline";
        return $"Ran live ({name}): {string.Join(". EEG: ", descriptions.OfType<string>())}.";
    }
}
