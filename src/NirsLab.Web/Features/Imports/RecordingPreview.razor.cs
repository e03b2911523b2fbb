using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Features.Imports;

/// <summary>Lists the streams, markers and notices of a file that has been read, before it is stored.</summary>
public sealed partial class RecordingPreview
{
    private const int MaxNamesListed = 6;

    [Parameter, EditorRequired]
    public Recording Recording { get; set; } = null!;

    private static string ListFirstFew(List<string> names)
    {
        var list = string.Join(", ", names.Take(MaxNamesListed));
        return names.Count > MaxNamesListed ? $"{list}, …" : list;
    }

    private string DescribeChannels(StreamInfo stream)
    {
        var names = ListFirstFew([.. stream.Channels.Select(channel => channel.Name)]);
        var distancesMm = stream.Pairs().Select(Recording.Montage.DistanceMm).OfType<double>().ToList();
        if (distancesMm.Count == 0)
        {
            return names;
        }

        return $"{names}; pairs {distancesMm.Min():0} to {distancesMm.Max():0} mm apart";
    }

    private string DescribeMarkers()
    {
        var counts = Recording.Markers.CountBy(marker => marker.Label);
        return ListFirstFew([.. counts.Select(count => $"“{count.Key}” × {count.Value}")]);
    }
}
