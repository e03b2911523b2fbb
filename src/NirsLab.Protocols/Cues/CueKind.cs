namespace NirsLab.Protocols.Cues;

/// <summary>
/// Describes one kind of cue. Its stored name, title, starting values and form all come from here. To add a cue, derive
/// from <see cref="CueKind{TCue}"/> and register it on <see cref="CueDesign"/>.
/// </summary>
public abstract class CueKind
{
    /// <summary>Stored protocols name the kind by this, so it must never change.</summary>
    public abstract string Name { get; }

    /// <summary>The designer offers the kind under this title.</summary>
    public abstract string Title { get; }

    /// <summary>The designer explains the kind with this text. It is null if the fields speak for themselves.</summary>
    public abstract string? Description { get; }

    /// <summary>A new cue of this kind starts with these values, which are valid and usual.</summary>
    public abstract CueDesign Starter { get; }

    /// <summary>These are the cue's simple settings, in the order of its form.</summary>
    public abstract IReadOnlyList<DescribedField> Fields { get; }

    /// <summary>A new trials step shows the instruction for this long. It is 0 for a cue that needs none.</summary>
    public virtual double InstructionSeconds => 0;

    /// <summary>This is true if a trial shows a series of items, which sets the length of its task.</summary>
    public bool IsSeries => Starter.ItemCount > 1;

    public abstract Type CueType { get; }
}

/// <summary>Describes the kind of cue that has a given type.</summary>
internal abstract class CueKind<TCue> : CueKind
    where TCue : CueDesign
{
    public sealed override Type CueType => typeof(TCue);

    /// <summary>Describes one of the cue's settings for its form.</summary>
    protected static DescribedField<TValue> Field<TValue>(
        string label,
        Func<TCue, TValue> read,
        Func<TCue, TValue, TCue> write
    ) => DescribedField.Of(label, read, write);

    /// <summary>Describes a share that is stored from 0 to 1 and edited in percent, without rounding noise.</summary>
    protected static DescribedField<double> PercentField(
        string label,
        Func<TCue, double> read,
        Func<TCue, double, TCue> write
    )
    {
        double ReadPercent(TCue cue) => Math.Round(100 * read(cue), digits: 10);
        TCue WritePercent(TCue cue, double percent) => write(cue, Math.Round(percent / 100, digits: 12));

        return Field<double>(label, ReadPercent, WritePercent);
    }
}
