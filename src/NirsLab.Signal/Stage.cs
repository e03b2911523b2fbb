using System.Text.Json.Serialization;

namespace NirsLab.Signal;

/// <summary>The settings of one processing step. They are stored under the keys that a step has on the command line.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "step")]
[JsonDerivedType(typeof(OpticalDensity), "od")]
[JsonDerivedType(typeof(BeerLambert), "hb")]
[JsonDerivedType(typeof(BandPass), "bandpass")]
public abstract record Stage
{
    [JsonIgnore]
    public abstract string Title { get; }

    /// <summary>Whether it can run live: it never looks ahead, and gives the same bits for any split into blocks.</summary>
    [JsonIgnore]
    public abstract bool IsCausal { get; }

    /// <summary>A phrase for a methods line.</summary>
    public abstract string Describe();

    /// <summary>Makes fresh running state, or throws an <see cref="InputException"/> if the settings do not suit the data.</summary>
    public abstract StageRun Start(StreamInfo input, Montage montage);

    protected InputException Refusal(string reason) => new($"{Title}: {reason}");

    protected void RequireKind(StreamInfo input, StreamKind kind)
    {
        if (input.Kind != kind)
        {
            throw Refusal($"it takes {Words(kind)}, but was given {Words(input.Kind)}.");
        }
    }

    protected void RequirePositive(string setting, double value)
    {
        if (!double.IsFinite(value) || value <= 0)
        {
            throw Refusal($"{setting} must be a number above 0, not {value}.");
        }
    }

    private static string Words(StreamKind kind) => kind switch
    {
        StreamKind.Intensity => "light intensity",
        StreamKind.OpticalDensity => "optical density",
        StreamKind.Hemoglobin => "hemoglobin",
        StreamKind.Eeg => "EEG",
        _ => "auxiliary data",
    };
}
