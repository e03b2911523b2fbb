using Bunit;
using NirsLab.Lab.Subjects;
using NirsLab.Web.Features.Imports;

namespace NirsLab.Tests.Unit.Components;

/// <summary>Checks how a dropped file becomes a session, or is refused.</summary>
public sealed class ImportCardTests : ComponentTest
{
    private static IEnumerable<string> RowNumbers => Enumerable.Range(0, 200).Select(row => $"{row}");

    [Fact]
    public async Task A_table_with_unknown_headings_is_read_once_its_columns_and_rate_are_given()
    {
        var card = await DropAsync("rig.csv", ["front,back", .. RowNumbers.Select(row => $"{row}.5,1{row}.5")]);
        card.Shows("The header does not settle what the columns hold.");
        Assert.Empty(card.FindAll("[data-testid=preview]"));

        await ChooseAsync(card, "Column 1 holds", "EEG");
        await card.Button("Same below").ClickAsync();
        await card.Field("Sample rate (Hz)").ChangeAsync("100");
        await card.Button("Read with these columns").ClickAsync();

        card.Shows("2: front, back");
        card.Shows("100 Hz");

        // What was read with the earlier columns must not be stored as if it had these.
        await card.Field("Column 1 name").ChangeAsync("Cz");
        Assert.DoesNotContain("Create session", card.Text(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Light_without_positions_is_stored_only_with_a_distance_and_a_subject()
    {
        var card = await DropAsync(
            "light.csv",
            ["time,S1_D1 760,S1_D1 850", .. RowNumbers.Select(row => $"{row},1,2")]
        );

        await card.Button("Create session").ClickAsync();
        card.Shows("give the source–detector distance. Nothing was stored.");

        await card.Field("Source–detector distance (mm)").ChangeAsync("30");
        await card.Button("Create session").ClickAsync();
        card.Shows("Choose the subject whose recording this is. Nothing was stored.");

        await ChooseAsync(card, "Subject", "P-01");
        await card.Button("Create session").ClickAsync();
        card.Shows("Stored as a session of P-01.");
    }

    [Fact]
    public async Task A_file_that_cannot_be_read_is_refused_by_name()
    {
        var card = await DropAsync("broken.snirf", ["This is no recording."]);

        var alert = card.WaitForElement("[role=alert]").TextContent;

        Assert.Contains("broken.snirf", alert, StringComparison.Ordinal);
        Assert.Contains("Nothing was stored.", alert, StringComparison.Ordinal);
        Assert.DoesNotContain("Create session", card.Text(), StringComparison.Ordinal);
    }

    private async Task<IRenderedComponent<ImportCard>> DropAsync(string fileName, string[] lines)
    {
        var path = Lab.Temp.PathOf(fileName);
        await File.WriteAllLinesAsync(path, lines);
        var subjects = await Lab.Get<SubjectService>().ListAsync(Lab.Operator);
        return Context.Render<ImportCard>(parameters =>
            parameters.Add(card => card.FilePath, path).Add(card => card.Subjects, subjects)
        );
    }
}
