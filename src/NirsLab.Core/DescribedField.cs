namespace NirsLab.Core;

/// <summary>
/// Describes one labelled, simple setting of an immutable object, such as a device's port or a cue's length. A general
/// form draws each <see cref="DescribedField{TValue}"/> by its value's type: <c>string</c>, <c>int</c>, <c>double</c>,
/// <c>double?</c> or <c>bool</c>.
/// </summary>
/// <param name="Label">What a form shows beside the value, with its unit, such as "Fixed delay (ms)".</param>
public abstract record DescribedField(string Label)
{
    /// <summary>A form shows this while the field is empty.</summary>
    public string? Placeholder { get; init; }

    /// <summary>This is true for text that may be long, such as a path.</summary>
    public bool IsWide { get; init; }

    /// <summary>Describes a field by how to read it, and how to copy its owner with another value.</summary>
    public static DescribedField<TValue> Of<TOwner, TValue>(
        string label,
        Func<TOwner, TValue> read,
        Func<TOwner, TValue, TOwner> write
    )
        where TOwner : class => new(label, owner => read((TOwner)owner), (owner, value) => write((TOwner)owner, value));
}

/// <summary>Reads and changes a described setting whose values have a known type.</summary>
public sealed record DescribedField<TValue> : DescribedField
{
    private readonly Func<object, TValue> _read;
    private readonly Func<object, TValue, object> _write;

    internal DescribedField(string label, Func<object, TValue> read, Func<object, TValue, object> write)
        : base(label)
    {
        _read = read;
        _write = write;
    }

    /// <summary>These are the only values that are allowed. The list is empty when any may be typed.</summary>
    public IReadOnlyList<TValue> Choices { get; init; } = [];

    /// <summary>A form shows this after each choice, such as " Hz".</summary>
    public string ChoiceSuffix { get; init; } = "";

    public TValue Read(object owner) => _read(owner);

    /// <summary>Returns a copy of the owner in which this field has another value.</summary>
    public TOwner With<TOwner>(TOwner owner, TValue value)
        where TOwner : class => (TOwner)_write(owner, value);
}
