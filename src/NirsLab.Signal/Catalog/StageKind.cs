using System.Reflection;

namespace NirsLab.Signal.Catalog;

/// <summary>A kind of stage, as its attributes describe it.</summary>
public sealed class StageKind
{
    private readonly StepAttribute _attribute;
    private readonly ConstructorInfo _constructor;

    internal StageKind(Type type)
    {
        Type = type;
        var attribute = type.GetCustomAttribute<StepAttribute>();
        if (attribute is null)
        {
            throw new InputException($"{type.Name} needs a [Step] attribute.");
        }

        var longestConstructor = type.GetConstructors().MaxBy(constructor => constructor.GetParameters().Length);
        if (longestConstructor is null)
        {
            throw new InputException($"{type.Name} needs a public constructor.");
        }

        _attribute = attribute;
        _constructor = longestConstructor;
        Settings = [.. _constructor.GetParameters().Select(parameter => new Setting(type, parameter))];
        var isValidName = Name.Length > 0 && Name.All(IsAllowedInName);
        if (!isValidName || Settings.Any(setting => setting.Key == StageJson.NameKey))
        {
            throw new InputException(
                $"{type.Name} needs a name of lower-case letters, digits and hyphens, and "
                    + $"no setting with the key '{StageJson.NameKey}'."
            );
        }
    }

    public string Name => _attribute.Name;

    public string Title => _attribute.Title;

    public string Summary => _attribute.Summary;

    public StageRole Role => _attribute.Role;

    public IReadOnlyList<Setting> Settings { get; }

    internal Type Type { get; }

    /// <summary>
    /// Builds a stage with these settings, and the defaults for the rest. Their ranges are left to
    /// <see cref="Stage.Check"/>.
    /// </summary>
    public Stage Create(params IEnumerable<(string Key, string Text)> given)
    {
        var values = Settings.Select(setting => setting.Default).ToArray();
        foreach (var (key, text) in given)
        {
            var index = Settings
                .ToList()
                .FindIndex(setting => setting.Key.Equals(key.Trim(), StringComparison.OrdinalIgnoreCase));
            if (index < 0)
            {
                var keys = Settings.Count == 0 ? "none" : string.Join(", ", Settings.Select(setting => setting.Key));
                throw new InputException($"{Title}: it has no setting '{key}'. It has {keys}.");
            }

            if (!Settings[index].TryParse(text, out values[index]))
            {
                throw new InputException(
                    $"{Title}: {Settings[index].Key} must be {Settings[index].Expected()}, not '{text}'."
                );
            }
        }

        return (Stage)_constructor.Invoke(values);
    }

    /// <summary>Returns the stage as the command line spells it.</summary>
    public string Spell(Stage stage)
    {
        if (Settings.Count == 0)
        {
            return Name;
        }

        var settings = Settings.Select(setting => $"{setting.Key}={setting.TextOf(stage)}");
        return $"{Name}:{string.Join(",", settings)}";
    }

    private static bool IsAllowedInName(char letter) =>
        char.IsAsciiLetterLower(letter) || char.IsAsciiDigit(letter) || letter == '-';
}
