using System.Buffers.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace NirsLab.Core;

/// <summary>
/// Reads JSON that a person may have edited. The serializer alone would take a misspelt field for a default and let
/// nulls into lists, and its messages name C# types, so the JSON is first checked against the serializer's own
/// description of the type.
/// </summary>
public static class JsonShape
{
    private static readonly JsonSerializerOptions Options = new(StoredJson.Options)
    {
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
    };

    /// <param name="ignored">A property that the caller reads by itself.</param>
    public static T Read<T>(JsonElement json, string path, string? ignored = null)
    {
        Check(json, typeof(T), path, ignored);
        return json.Deserialize<T>(Options)!;
    }

    /// <summary>Says where a text stops being JSON, without the parser's own wording.</summary>
    public static string DescribeBreak(JsonException error) =>
        $"the JSON breaks at line {error.LineNumber + 1}, position {error.BytePositionInLine + 1}.";

    /// <summary>Returns an object's fields by name, and refuses anything that is no object.</summary>
    public static Dictionary<string, JsonElement> Properties(JsonElement json, string path)
    {
        Require(json.ValueKind == JsonValueKind.Object, path, "it must be an object, in { }.");
        var properties = new Dictionary<string, JsonElement>();
        foreach (var property in json.EnumerateObject())
        {
            var name = Decoded(() => property.Name, Join(path, "a field's name"));
            Require(properties.TryAdd(name, property.Value), Join(path, name), "it is given twice.");
        }

        return properties;
    }

    private static void Check(JsonElement json, Type type, string path, string? ignored = null)
    {
        var info = Options.GetTypeInfo(Nullable.GetUnderlyingType(type) ?? type);
        if (info.Kind == JsonTypeInfoKind.Object)
        {
            CheckObject(Properties(json, path).Where(property => property.Key != ignored).ToDictionary(), info, path);
        }
        else if (info.Kind == JsonTypeInfoKind.Enumerable)
        {
            Require(json.ValueKind == JsonValueKind.Array, path, "it must be a list, in [ ].");
            foreach (var (index, item) in json.EnumerateArray().Index())
            {
                Check(item, info.ElementType!, $"{path}[{index}]");
            }
        }
        else
        {
            CheckValue(json, info.Type, path);
        }
    }

    private static void CheckObject(Dictionary<string, JsonElement> given, JsonTypeInfo info, string path)
    {
        if (info.PolymorphismOptions is { TypeDiscriminatorPropertyName: var tag, DerivedTypes: var kinds })
        {
            Require(given.Remove(tag, out var kind), Join(path, tag), "it is missing.");
            var names = kinds.Select(derived => $"{derived.TypeDiscriminator}").ToList();
            var index = IndexAmong(names, kind, Join(path, tag));
            info = Options.GetTypeInfo(kinds[index].DerivedType);
        }

        var known = info.Properties.ToDictionary(property => property.Name);
        foreach (var (name, value) in given)
        {
            Require(
                known.TryGetValue(name, out var property),
                Join(path, name),
                $"there is no such field. Those here are {string.Join(", ", known.Keys)}."
            );
            if (value.ValueKind != JsonValueKind.Null || !property!.IsSetNullable)
            {
                Check(value, property!.PropertyType, Join(path, name));
            }
        }

        foreach (var property in known.Values.Where(IsRequired))
        {
            Require(given.ContainsKey(property.Name), Join(path, property.Name), "it is missing.");
        }
    }

    private static bool IsRequired(JsonPropertyInfo property) =>
        property.AssociatedParameter is { HasDefaultValue: false, IsMemberInitializer: false };

    private static void CheckValue(JsonElement json, Type type, string path)
    {
        if (type.IsEnum)
        {
            IndexAmong([.. Enum.GetNames(type).Select(JsonNamingPolicy.CamelCase.ConvertName)], json, path);
            return;
        }

        var isNumber = json.ValueKind == JsonValueKind.Number;
        switch (Type.GetTypeCode(type))
        {
            case TypeCode.Boolean:
                Require(json.ValueKind is JsonValueKind.True or JsonValueKind.False, path, "it must be true or false.");
                break;
            case TypeCode.Int32:
                Require(isNumber && json.TryGetInt32(out _), path, "it must be a whole number.");
                break;
            case TypeCode.Double:
                var isFinite = isNumber && json.TryGetDouble(out var number) && double.IsFinite(number);
                Require(isFinite, path, "it must be a number.");
                break;
            case TypeCode.String:
                Require(TextOf(json, path) is not null, path, "it must be text, in quotes.");
                break;
            default:
                var text = TextOf(json, path);
                var isBase64 = text is not null && Base64.IsValid(text) && json.TryGetBytesFromBase64(out _);
                Require(isBase64, path, "it must be Base64 text.");
                break;
        }
    }

    private static int IndexAmong(List<string> names, JsonElement json, string path)
    {
        var index = names.IndexOf(TextOf(json, path) ?? "");
        Require(index >= 0, path, $"it must be one of {string.Join(", ", names)}.");
        return index;
    }

    private static string? TextOf(JsonElement json, string path) =>
        json.ValueKind == JsonValueKind.String ? Decoded(() => json.GetString()!, path) : null;

    private static string Decoded(Func<string> read, string path)
    {
        try
        {
            return read();
        }
        catch (InvalidOperationException error)
        {
            throw new InputException($"{path}: it holds a \\u escape that is half a character.", error);
        }
    }

    private static string Join(string path, string name)
    {
        const int MaxNameLength = 60;
        var shownName = name.Length > MaxNameLength ? $"{name[..MaxNameLength]}…" : name;
        return path.Length == 0 ? shownName : $"{path}.{shownName}";
    }

    private static void Require(bool holds, string path, string message)
    {
        if (!holds)
        {
            throw new InputException(path.Length == 0 ? message : $"{path}: {message}");
        }
    }
}
