using System.Globalization;
using System.Reflection;
using System.Text.Json;

namespace NirsLab.Signal.Catalog;

/// <summary>
/// Converts one setting of a kind of stage to and from the text that forms, the command line and files hold.
/// </summary>
public sealed class Setting
{
    private readonly SettingAttribute _attribute;
    private readonly PropertyInfo _property;
    private readonly Type _type;
    private readonly bool _isOptional;

    internal Setting(Type stage, ParameterInfo parameter)
    {
        _type = Nullable.GetUnderlyingType(parameter.ParameterType) ?? parameter.ParameterType;
        _isOptional = _type != parameter.ParameterType;
        var attribute = parameter.GetCustomAttribute<SettingAttribute>();
        if (attribute is null)
        {
            throw new InputException($"{stage.Name}.{parameter.Name} needs a [Setting] attribute.");
        }

        var property = stage.GetProperty(parameter.Name!);
        if (property is null)
        {
            throw new InputException($"{stage.Name} needs a property {parameter.Name}.");
        }

        _attribute = attribute;
        _property = property;
        if (!parameter.HasDefaultValue || !IsSupported(_type))
        {
            throw new InputException(
                $"{stage.Name}.{parameter.Name} needs a default, and must be a double, int, bool, string or enum."
            );
        }

        // Reflection gives the default of a nullable enum as a plain number.
        Default =
            _type.IsEnum && parameter.DefaultValue is { } member
                ? Enum.ToObject(_type, member)
                : parameter.DefaultValue;
    }

    public string Key => _attribute.Key;

    public string Label => _attribute.Label;

    /// <summary>The values that the setting may take. The list is empty when any text or number is allowed.</summary>
    public IReadOnlyList<string> Choices
    {
        get
        {
            if (_type == typeof(bool))
            {
                return ["true", "false"];
            }

            return _type.IsEnum ? [.. Enum.GetValues(_type).Cast<object>().Select(Text)] : [];
        }
    }

    internal object? Default { get; }

    public string TextOf(Stage stage) => Text(Read(stage));

    internal object? Read(Stage stage) => _property.GetValue(stage);

    /// <summary>Reads a value, and returns false when the text is no value of the setting's type.</summary>
    internal bool TryParse(string text, out object? value)
    {
        text = text.Trim();
        value = Parse(text);
        return value is not null || (_isOptional && text.Length == 0);
    }

    /// <summary>Returns the words for what the setting accepts, for an error message.</summary>
    internal string Expected()
    {
        if (Choices.Count > 0)
        {
            return $"one of {string.Join(", ", Choices)}";
        }

        return _type == typeof(int) ? "a whole number" : "a number, with a decimal point";
    }

    /// <summary>Returns why a number is out of the setting's range, or null if the value is allowed.</summary>
    internal string? RangeError(object? value)
    {
        if (value is not (int or double))
        {
            return null;
        }

        var number = Convert.ToDouble(value, CultureInfo.InvariantCulture);
        if (
            double.IsFinite(number)
            && number > _attribute.Above
            && number >= _attribute.Min
            && number <= _attribute.Max
        )
        {
            return null;
        }

        if (double.IsFinite(_attribute.Min) && double.IsFinite(_attribute.Max))
        {
            return $"{Key} must be from {_attribute.Min} to {_attribute.Max}, not {number}.";
        }

        var lowerLimit = "";
        if (double.IsFinite(_attribute.Above))
        {
            lowerLimit = $" above {_attribute.Above}";
        }
        else if (double.IsFinite(_attribute.Min))
        {
            lowerLimit = $" of at least {_attribute.Min}";
        }

        var upperLimit = double.IsFinite(_attribute.Max) ? $" up to {_attribute.Max}" : "";
        return $"{Key} must be a number{lowerLimit}{upperLimit}, not {number}.";
    }

    private static bool IsSupported(Type type) =>
        type.IsEnum || type == typeof(double) || type == typeof(int) || type == typeof(bool) || type == typeof(string);

    private object? Parse(string text)
    {
        if (_type == typeof(string))
        {
            return text;
        }

        if (_type == typeof(double))
        {
            return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                ? number
                : null;
        }

        if (_type == typeof(int))
        {
            return int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var whole) ? whole : null;
        }

        if (_type == typeof(bool))
        {
            return bool.TryParse(text, out var truth) ? truth : null;
        }

        var members = Enum.GetValues(_type).Cast<object>();
        return members.FirstOrDefault(member => Text(member).Equals(text, StringComparison.OrdinalIgnoreCase));
    }

    private static string Text(object? value) =>
        value switch
        {
            Enum or bool => JsonNamingPolicy.KebabCaseLower.ConvertName($"{value}"),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
}
