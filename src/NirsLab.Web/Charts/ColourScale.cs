namespace NirsLab.Web.Charts;

/// <summary>The colours of a map, evenly spaced from its lowest value to its highest.</summary>
public sealed record ColourScale(IReadOnlyList<Rgb> Colours)
{
    /// <summary>Runs from violet through white to brown, for values on both sides of a neutral middle.</summary>
    public static ColourScale Diverging { get; } =
        new([new Rgb(70, 35, 135), new Rgb(244, 244, 242), new Rgb(175, 75, 5)]);

    /// <summary>Runs from dark violet through green to yellow, as the Viridis scale does, for amplitudes.</summary>
    public static ColourScale Sequential { get; } =
        new([
            new Rgb(68, 1, 84),
            new Rgb(59, 82, 139),
            new Rgb(33, 145, 140),
            new Rgb(94, 201, 98),
            new Rgb(253, 231, 37),
        ]);

    /// <summary>A name for each colour, if the values are a few levels that do not blend into each other.</summary>
    public IReadOnlyList<string>? LevelNames { get; init; }

    /// <summary>Returns the colour at a share of the scale, from 0 to 1.</summary>
    public Rgb At(double share)
    {
        var position = Math.Clamp(share, 0, 1) * (Colours.Count - 1);
        if (LevelNames is not null)
        {
            return Colours[(int)Math.Round(position)];
        }

        var below = Math.Min((int)position, Colours.Count - 2);
        return Colours[below].Towards(Colours[below + 1], position - below);
    }
}
