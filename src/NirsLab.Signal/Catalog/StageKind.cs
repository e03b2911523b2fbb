using System.Reflection;

namespace NirsLab.Signal.Catalog;

/// <summary>A kind of stage, as its attributes describe it.</summary>
internal sealed class StageKind
{
    private readonly StepAttribute _about;
    private readonly ConstructorInfo _constructor;

    internal StageKind(Type type)
    {
        Type = type;
        _about = type.GetCustomAttribute<StepAttribute>()
            ?? throw new InputException($"{type.Name} needs a [Step] attribute.");
        _constructor = type.GetConstructors().MaxBy(constructor => constructor.GetParameters().Length)
            ?? throw new InputException($"{type.Name} needs a public constructor.");
        Settings = [.. _constructor.GetParameters().Select(parameter => new Setting(type, parameter))];
        if (
            Name.Length == 0
            || !Name.All(letter => char.IsAsciiLetterLower(letter) || char.IsAsciiDigit(letter) || letter == '-')
            || Settings.Any(setting => setting.Key == StageJson.NameKey)
        )
        {
            throw new InputException(
                $"{type.Name} needs a name of lower-case letters, digits and hyphens, and no setting with the key '{StageJson.NameKey}'."
            );
        }
    }

    public string Name => _about.Name;

    public string Title => _about.Title;

    public string Summary => _about.Summary;

    public IReadOnlyList<Setting> Settings { get; }

    internal Type Type { get; }

    /// <summary>A stage with these settings, and the defaults for the rest. Their ranges are left to <see cref="Stage.Check"/>.</summary>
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
                throw new InputException(
                    $"{Title}: it has no setting '{key}'. It has {(Settings.Count == 0 ? "none" : string.Join(", ", Settings.Select(setting => setting.Key)))}."
                );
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

    /// <summary>As the command line spells it.</summary>
    public string Spell(Stage stage) =>
        Settings.Count == 0
            ? Name
            : $"{Name}:{string.Join(",", Settings.Select(setting => $"{setting.Key}={setting.TextOf(stage)}"))}";
}
