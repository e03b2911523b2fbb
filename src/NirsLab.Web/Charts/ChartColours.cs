namespace NirsLab.Web.Charts;

/// <summary>A colour, with red, green and blue from 0 to 255.</summary>
public readonly record struct Rgb(int Red, int Green, int Blue)
{
    public string Css() => $"rgb({Red},{Green},{Blue})";

    public string Css(double opacity) => FormattableString.Invariant($"rgba({Red},{Green},{Blue},{opacity})");

    /// <summary>Returns the colour that lies a share of the way from this one to another.</summary>
    public Rgb Towards(Rgb other, double share) =>
        new(
            (int)double.Lerp(Red, other.Red, share),
            (int)double.Lerp(Green, other.Green, share),
            (int)double.Lerp(Blue, other.Blue, share)
        );
}

/// <summary>The colours that mean the same in every chart.</summary>
internal static class ChartColours
{
    public static readonly Rgb Hbo = new(214, 58, 47);
    public static readonly Rgb Hbr = new(47, 118, 214);
    public static readonly Rgb Neutral = new(125, 138, 138);
    public static readonly Rgb Teal = new(15, 143, 136);
    public static readonly Rgb Amber = new(201, 138, 0);
    public static readonly Rgb Violet = new(138, 99, 210);

    private static readonly Rgb Pink = new(209, 86, 143);
    private static readonly Rgb Sky = new(91, 141, 239);
    private static readonly Rgb[] Sequence = [Teal, Amber, Violet, Pink, Sky];

    /// <summary>Returns the colour of one of several curves that are neither HbO nor HbR.</summary>
    public static Rgb Numbered(int index) => Sequence[index % Sequence.Length];

    /// <summary>Returns red for HbO, blue for HbR, and a numbered colour for any other channel.</summary>
    public static Rgb Of(Channel channel, int index) =>
        channel.Key switch
        {
            HemoglobinKey { Chromophore: Chromophore.Hbo } => Hbo,
            HemoglobinKey { Chromophore: Chromophore.Hbr } => Hbr,
            _ => Numbered(index),
        };
}
