using System.Text.Json.Serialization;
using NirsLab.Signal.Catalog;

namespace NirsLab.Signal;

/// <summary>
/// The settings of one processing step: a record with a <see cref="StepAttribute"/>, and a <see cref="SettingAttribute"/> on each setting.
/// The editor's form, the command line and the stored form all come from those.
/// </summary>
[JsonConverter(typeof(StageJson))]
public abstract record Stage
{
    protected static IReadOnlyList<StreamKind> AnyKind { get; } = Enum.GetValues<StreamKind>();

    public virtual string Title => StageCatalog.Of(this).Title;

    /// <summary>Whether it can run live: it never looks ahead, and gives the same bits for any split into blocks.</summary>
    public abstract bool IsCausal { get; }

    public abstract IReadOnlyList<StreamKind> Takes { get; }

    /// <summary>False for one that takes the mean away, after which light intensity has no optical density.</summary>
    public virtual bool KeepsLevel => true;

    public virtual StreamKind Gives(StreamKind input) => input;

    /// <summary>A phrase for a methods line.</summary>
    public abstract string Describe();

    /// <summary>Refuses settings that suit no data.</summary>
    public void Check()
    {
        foreach (var setting in StageCatalog.Of(this).Settings)
        {
            if (setting.Objection(setting.Read(this)) is { } objection)
            {
                throw Refusal(objection);
            }
        }

        CheckTogether();
    }

    /// <summary>Makes fresh running state, or throws an <see cref="InputException"/> if the settings do not suit the data.</summary>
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
            throw Refusal($"it takes {string.Join(" or ", Takes.Select(Words))}, but was given {Words(kind)}.");
        }
    }

    /// <summary>For rules between settings. Each one's own range is checked already.</summary>
    protected virtual void CheckTogether() { }

    /// <summary>Called with checked settings, and data of a kind that it takes.</summary>
    protected abstract StageRun Begin(StreamInfo input, StageContext context);

    protected InputException Refusal(string reason) => new($"{Title}: {reason}");

    protected void RequireBelowNyquist(string setting, double hertz, StreamInfo input)
    {
        if (hertz >= input.RateHz / 2)
        {
            throw Refusal(
                $"{setting} ({hertz} Hz) must be below the Nyquist frequency, {input.RateHz / 2:G6} Hz, which is half the sample rate."
            );
        }
    }

    private static string Words(StreamKind kind) =>
        kind switch
        {
            StreamKind.Intensity => "light intensity",
            StreamKind.OpticalDensity => "optical density",
            StreamKind.Hemoglobin => "hemoglobin",
            StreamKind.Eeg => "EEG",
            _ => "auxiliary data",
        };
}
