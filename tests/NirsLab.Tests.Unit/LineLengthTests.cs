namespace NirsLab.Tests.Unit;

/// <summary>Holds the line length where the formatters cannot: in Razor, comments and strings.</summary>
public sealed class LineLengthTests
{
    private const int MaxColumns = 120;

    [Theory]
    [InlineData("src")]
    [InlineData("tests")]
    [InlineData("wwwroot/js")]
    [InlineData("wwwroot/css")]
    public void No_line_is_longer_than_120_columns(string folder)
    {
        var files = SourceTree.FilesIn(Path.Combine(SourceTree.Root, folder), ".cs", ".razor", ".js", ".css").ToList();
        Assert.NotEmpty(files);

        Assert.Empty(files.SelectMany(LongLinesOf));
    }

    private static IEnumerable<string> LongLinesOf(string file)
    {
        var longLines = File.ReadLines(file).Index().Where(line => line.Item.Length > MaxColumns);
        return longLines.Select(line => $"{Path.GetRelativePath(SourceTree.Root, file)}:{line.Index + 1}");
    }
}
