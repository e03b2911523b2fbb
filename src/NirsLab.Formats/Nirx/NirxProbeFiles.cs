using System.Text.Json;
using NirsLab.Formats.Matlab;

namespace NirsLab.Formats.Nirx;

/// <summary>Reads each kind of probe file into the structure that <c>probeInfo.mat</c> holds.</summary>
internal static class NirxProbeFiles
{
    private const int Dimensions = 3;

    public static MatValue? ReadMat(string path) => MatFile.Read(path, "probeInfo")["probeInfo"];

    public static MatValue? ReadJson(string path)
    {
        var text = string.Join('\n', NirxFiles.Lines(path));
        try
        {
            return ToValue(JsonElement.Parse(text))["probeInfo"];
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            // A broken escape is found only when its string is read, which throws InvalidOperationException.
            throw new InputException("It is not JSON.", exception);
        }
    }

    /// <summary>Reads lines such as <c>s1: 51.9 43.5 52.4</c>.</summary>
    public static MatValue? ReadPoints(string path)
    {
        var lines = NirxFiles
            .Lines(path)
            .Select(line => NirxHeader.Fields(line.Replace(':', ' ')))
            .Where(fields => fields.Length == 1 + Dimensions)
            .ToLookup(fields => fields[0].ToLowerInvariant());

        MatMatrix Points(char prefix)
        {
            var points = new List<double[]>();
            while (
                points.Count < OptodeRows.MaxNumber
                && lines[$"{prefix}{points.Count + 1}"].FirstOrDefault() is { } fields
            )
            {
                points.Add(Array.ConvertAll(fields[1..], field => FieldText.Number(field) ?? double.NaN));
            }

            return MatMatrix.FromRows(points, Dimensions);
        }

        var positions = new Dictionary<string, MatValue> { ["coords_s3"] = Points('s'), ["coords_d3"] = Points('d') };
        var info = new Dictionary<string, MatValue> { ["probes"] = new MatStruct(positions) };
        return new MatStruct(info);
    }

    private static MatValue ToValue(JsonElement element) =>
        element.ValueKind switch
        {
            JsonValueKind.Object => ToStruct(element),
            JsonValueKind.String => new MatText(element.GetString()!),
            JsonValueKind.Array => ToMatrixOrCell(element),
            _ => new MatCell([]),
        };

    private static MatStruct ToStruct(JsonElement element)
    {
        var fields = element.EnumerateObject().DistinctBy(field => field.Name);
        return new MatStruct(fields.ToDictionary(field => field.Name, field => ToValue(field.Value)));
    }

    private static MatValue ToMatrixOrCell(JsonElement array)
    {
        static int Width(JsonElement item) => item.ValueKind == JsonValueKind.Array ? item.GetArrayLength() : 0;

        var items = array.EnumerateArray().ToArray();
        if (items is [{ ValueKind: JsonValueKind.Number }, ..])
        {
            return MatMatrix.Row(ToNumbers(array));
        }

        var width = items.Length > 0 ? Width(items[0]) : 0;
        if (width > 0 && items.All(item => Width(item) == width))
        {
            return MatMatrix.FromRows(items.Select(ToNumbers), width);
        }

        return new MatCell([.. items.Select(ToValue)]);
    }

    private static double[] ToNumbers(JsonElement array) => [.. array.EnumerateArray().Select(ToNumber)];

    private static double ToNumber(JsonElement cell) =>
        cell.ValueKind == JsonValueKind.Number && cell.TryGetDouble(out var value) ? value : double.NaN;
}
