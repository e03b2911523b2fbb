using System.Diagnostics;
using System.Text.Json.Serialization;
using NirsLab.Signal.Catalog;

namespace NirsLab.Signal;

/// <summary>
/// The settings of one processing step: a record with a <see cref="StepAttribute"/>, and a
/// <see cref="SettingAttribute"/> on each setting. The editor's form, the command line and the stored form all come
/// from those.
/// </summary>
[JsonConverter(typeof(StageJson))]
public abstract record Stage
{
    protected static IReadOnlyList<StreamKind> AnyKind { get; } = Enum.GetValues<StreamKind>();

    public virtual string Title => StageCatalog.Of(this).Title;

    /// <summary>
    /// The role that its <see cref="StepAttribute"/> declares. It is not public, because a plugin may already have a
    /// setting of this name.
    /// </summary>
    internal StageRole Role => StageCatalog.Of(this).Role;

    /// <summary>
    /// Whether it can run live: it never looks ahead, and gives the same bits for any split into blocks.
    /// </summary>
    public abstract bool IsCausal { get; }

    /// <summary>The kinds of data that the stage accepts.</summary>
    public abstract IReadOnlyList<StreamKind> Takes { get; }

    /// <summary>
    /// Whether the stage keeps the signal's mean. Without its mean, light intensity has no optical density.
    /// </summary>
    public virtual bool KeepsLevel => true;

    /// <summary>Returns the kind of data that the stage makes of this kind.</summary>
    public virtual StreamKind Gives(StreamKind input) => input;

    /// <summary>Returns a phrase for a methods section.</summary>
    public abstract string Describe();

    /// <summary>Refuses settings that are invalid whatever the data.</summary>
    public void Check()
    {
        foreach (var setting in StageCatalog.Of(this).Settings)
        {
            if (setting.RangeError(setting.Read(this)) is { } error)
            {
                throw Refusal(error);
            }
        }

        CheckTogether();
    }

    /// <summary>
    /// Makes fresh running state, or throws an <see cref="InputException"/> if the settings do not suit the data.
    /// </summary>
    public StageRun Start(StreamInfo input, StageContext context)
    {
        Check();
        RequireKind(input.Kind);
        if (!(double.IsFinite(input.RateHz) && input.RateHz > 0))
        {
            throw Refusal($"the sample rate must be a number above 0, not {input.RateHz}.");
        }

        return Begin(input, context);
    }

    internal void RequireKind(StreamKind kind)
    {
        if (!Takes.Contains(kind))
        {
            throw Refusal($"it takes {string.Join(" or ", Takes.Select(NameOf))}, but was given {NameOf(kind)}.");
        }
    }

    /// <summary>Checks the rules between settings. Each setting's range has been checked already.</summary>
    protected virtual void CheckTogether() { }

    /// <summary>
    /// Makes the running state. The settings have been checked, and the data are of a kind that the stage takes.
    /// </summary>
    protected abstract StageRun Begin(StreamInfo input, StageContext context);

    /// <summary>Returns the exception by which the stage refuses its settings or data.</summary>
    protected InputException Refusal(string reason) => new($"{Title}: {reason}");

    protected void RequireBelowNyquist(string setting, double hertz, StreamInfo input)
    {
        if (hertz >= input.RateHz / 2)
        {
            throw Refusal(
                $"{setting} ({hertz} Hz) must be below the Nyquist frequency, "
                    + $"{input.RateHz / 2:G6} Hz, which is half the sample rate."
            );
        }
    }

    private static string NameOf(StreamKind kind) =>
        kind switch
        {
            StreamKind.Intensity => "light intensity",
            StreamKind.OpticalDensity => "optical density",
            StreamKind.Hemoglobin => "hemoglobin",
            StreamKind.Eeg => "EEG",
            StreamKind.Aux => "auxiliary data",
            _ => throw new UnreachableException($"The stream kind {kind} has no wording."),
        };
}
