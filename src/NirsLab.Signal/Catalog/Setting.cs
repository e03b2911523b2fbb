using System.Globalization;
using System.Reflection;
using System.Text.Json;

namespace NirsLab.Signal.Catalog;

/// <summary>One setting of a kind of stage, to and from the text that forms, the command line and files hold.</summary>
internal sealed class Setting
{
    private readonly SettingAttribute _about;
    private readonly PropertyInfo _property;
    private readonly Type _type;
    private readonly bool _isOptional;

    internal Setting(Type stage, ParameterInfo parameter)
    {
        _type = Nullable.GetUnderlyingType(parameter.ParameterType) ?? parameter.ParameterType;
        _isOptional = _type != parameter.ParameterType;
        _about = parameter.GetCustomAttribute<SettingAttribute>()
            ?? throw new InputException($"{stage.Name}.{parameter.Name} needs a [Setting] attribute.");
        _property = stage.GetProperty(parameter.Name!)
            ?? throw new InputException($"{stage.Name} needs a property {parameter.Name}.");
        if (
            !parameter.HasDefaultValue
            || !(
                _type.IsEnum
                || _type == typeof(double)
                || _type == typeof(int)
                || _type == typeof(bool)
                || _type == typeof(string)
            )
        )
        {
            throw new InputException(
                $"{stage.Name}.{parameter.Name} needs a default, and must be a double, int, bool, string or enum."
            );
        }

        Default =
            _type.IsEnum && parameter.DefaultValue is { } member
                ? Enum.ToObject(_type, member)
                : parameter.DefaultValue;
    }

    public string Key => _about.Key;

    public string Label => _about.Label;

    /// <summary>Empty when any text or number goes.</summary>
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

    /// <summary>False when the text is no value of this type.</summary>
    internal bool TryParse(string text, out object? value)
    {
        text = text.Trim();
        value =
            _type == typeof(string) ? text
            : _type == typeof(double)
                ? (
                    double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                        ? number
                        : null
                )
            : _type == typeof(int)
                ? (int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var whole) ? whole : null)
            : _type == typeof(bool) ? (bool.TryParse(text, out var truth) ? truth : null)
            : Enum.GetValues(_type)
                .Cast<object>()
                .FirstOrDefault(member => Text(member).Equals(text, StringComparison.OrdinalIgnoreCase));
        return value is not null || (_isOptional && text.Length == 0);
    }

    internal string Expected()
    {
        if (Choices.Count > 0)
        {
            return $"one of {string.Join(", ", Choices)}";
        }

        return _type == typeof(int) ? "a whole number" : "a number, with a decimal point";
    }

    internal string? Objection(object? value) =>
        (value is int whole ? whole : value as double?) switch
        {
            null => null,
            var number
                when double.IsFinite(number.Value)
                    && number > _about.Above
                    && number >= _about.Min
                    && number <= _about.Max => null,
            var number when double.IsFinite(_about.Min) && double.IsFinite(_about.Max) =>
                $"{Key} must be from {_about.Min} to {_about.Max}, not {number}.",
            var number => $"{Key} must be a number"
                + (
                    double.IsFinite(_about.Above) ? $" above {_about.Above}"
                    : double.IsFinite(_about.Min) ? $" of at least {_about.Min}"
                    : ""
                )
                + (double.IsFinite(_about.Max) ? $" up to {_about.Max}" : "")
                + $", not {number}.",
        };

    private static string Text(object? value) =>
        value switch
        {
            Enum or bool => JsonNamingPolicy.KebabCaseLower.ConvertName($"{value}"),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
}
