namespace NirsLab.Tests.Unit.Core;

/// <summary>Checks that described fields can be drawn as a form and edited.</summary>
internal static class DescribedFieldAssert
{
    /// <summary>Asserts that labels differ, and that each field changes its own value and no other field's.</summary>
    public static void AreEditable(IReadOnlyList<DescribedField> fields, object owner)
    {
        Assert.Distinct(fields.Select(field => field.Label));
        foreach (var field in fields)
        {
            var edited = Edit(field, owner);
            var changed = fields.Where(other => !Equals(Read(other, owner), Read(other, edited)));
            Assert.Equal([field.Label], changed.Select(other => other.Label));
        }
    }

    private static object Edit(DescribedField field, object owner) =>
        field switch
        {
            DescribedField<string> text => text.With(owner, "other"),
            DescribedField<int> count => count.With(owner, count.Read(owner) + 1),
            DescribedField<double> number => number.With(owner, number.Read(owner) + 1),
            DescribedField<double?> optional => optional.With(owner, 7),
            DescribedField<bool> flag => flag.With(owner, !flag.Read(owner)),
            _ => throw new ArgumentException($"No form can draw '{field.Label}'.", nameof(field)),
        };

    private static object? Read(DescribedField field, object owner) =>
        field.GetType().GetMethod(nameof(DescribedField<>.Read))!.Invoke(field, [owner]);
}
