namespace NirsLab.Web.Components.Forms;

/// <summary>
/// Carries described fields into <see cref="DescribedFields{TOwner}"/>. A component's parameters must have public
/// types, and the descriptions are internal, since they are not promised to plugins.
/// </summary>
public sealed class DescribedFieldList
{
    internal DescribedFieldList(IReadOnlyList<DescribedField> items)
    {
        Items = items;
    }

    internal IReadOnlyList<DescribedField> Items { get; }
}
