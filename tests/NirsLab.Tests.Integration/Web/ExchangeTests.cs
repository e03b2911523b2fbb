using System.Net;
using System.Text;
using NirsLab.Formats;
using NirsLab.Formats.Tables;
using NirsLab.Lab.Imports;
using NirsLab.Lab.Montages;
using NirsLab.Lab.Sessions;
using NirsLab.Lab.Studies;
using NirsLab.Lab.Subjects;
using NirsLab.Storage;
using NirsLab.Tests.Support.Lab;

namespace NirsLab.Tests.Integration.Web;

/// <summary>Checks the import and export of recordings, events and subject lists.</summary>
public sealed class ExchangeTests
{
    [Fact]
    public async Task An_upload_stays_in_its_own_folder_is_for_its_owner_alone_and_goes_with_its_page()
    {
        await using var lab = await TestLab.StartAsync();
        var drop = lab.Get<ImportService>().Begin(lab.Operator);
        using var owner = lab.Client(await lab.SignInAsync(lab.Operator));
        using var other = lab.Client(await lab.SignInAsync(lab.Outsider));
        async Task<HttpStatusCode> PutAsync(HttpClient client, string name, int bytes = 9)
        {
            var url = $"/api/v1/imports/{drop.Id}?name={Uri.EscapeDataString(name)}";
            var response = await client.PutAsync(url, new ByteArrayContent(new byte[bytes]));
            return response.StatusCode;
        }

        Assert.Equal(HttpStatusCode.NoContent, await PutAsync(owner, "run/large.snirf", 40_000_000));
        Assert.Equal(HttpStatusCode.BadRequest, await PutAsync(owner, "../../catalog.db"));
        Assert.Equal(HttpStatusCode.NotFound, await PutAsync(other, "a.snirf"));
        Assert.Equal(40_000_000, new FileInfo(Assert.Single(drop.TakeNew())).Length);
        Assert.Equal(HttpStatusCode.NoContent, await PutAsync(owner, "aux.csv"));
        Assert.Equal("_aux.csv", Path.GetFileName(Assert.Single(drop.TakeNew())));

        lab.Get<ImportService>().End(drop);
        Assert.Empty(Directory.GetFileSystemEntries(Path.Combine(lab.Get<LabFolder>().Root, "scratch")));
    }

    [Fact]
    public async Task An_import_is_a_session_that_exports_the_same_data_and_a_cancelled_one_leaves_nothing()
    {
        await using var lab = await TestLab.StartAsync();
        var imports = lab.Get<ImportService>();
        var recording = await SimulatedFile.RecordAsync(1000);
        using var cancel = new CancellationTokenSource();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            imports.ImportAsync(lab.Operator, lab.SubjectId, "a", recording, _ => cancel.Cancel(), cancel.Token)
        );
        await Wait.RefusedAsync("not a member", () =>
            imports.ImportAsync(lab.Outsider, lab.SubjectId, "a", recording, _ => { }, default)
        );
        await Wait.RefusedAsync("distance", () =>
            imports.ImportAsync(
                lab.Operator,
                lab.SubjectId,
                "a",
                recording with
                {
                    Montage = Montage.Empty,
                },
                _ => { },
                default
            )
        );
        Assert.Contains(
            "1 to 100 mm",
            Assert.Throws<InputException>(() => recording.AssumingDistance(double.NaN)).Message
        );
        Assert.False((recording with { Montage = Montage.Empty }).AssumingDistance(30).LacksDistances);
        Assert.Empty(Directory.GetFileSystemEntries(lab.Get<LabFolder>().SessionsFolder));

        var id = await imports.ImportAsync(lab.Operator, lab.SubjectId, "a", recording, _ => { }, default);

        await Cli.SucceedAsync("export", id, lab.Temp.PathOf("out.snirf"), "--data", lab.Get<LabFolder>().Root);
        var exported = RecordingFiles.Read(lab.Temp.PathOf("out.snirf"));
        SimulatedFile.AssertSameData(recording, exported);
        Assert.Null(exported.StartedUtc);
        var montage = await lab.Get<MontageService>().OfSessionAsync(lab.Operator, id);
        Assert.Equal(recording.Main.Info.Pairs().ToHashSet(), montage.Pairs.ToHashSet());
        await Wait.RefusedAsync("not a member", () => lab.Get<StudyExport>().DescribeAsync(lab.Outsider, lab.StudyId));
    }

    [Fact]
    public async Task Imported_events_lie_over_a_session_export_as_text_and_can_be_removed()
    {
        await using var lab = await TestLab.StartAsync();
        var tables = lab.Get<EventTables>();
        var id = await lab.RecordAsync();
        await Wait.RefusedAsync("outside this session", () =>
            tables.ImportAsync(lab.Operator, id, "onset,label\n1,fine\n9000,late\n"u8.ToArray())
        );
        await Wait.RefusedAsync("needs an operator", () =>
            tables.ImportAsync(lab.Supervisor, id, "onset,label\n1,a\n"u8.ToArray())
        );

        await tables.ImportAsync(lab.Operator, id, "onset,duration,label\n1.5,1,=1+1\n"u8.ToArray());
        var exported = await tables.ExportAsync(lab.Supervisor, id);

        Assert.StartsWith("1.5,1,'=1+1,1,marker", Encoding.UTF8.GetString(exported).Split('\n')[1]);
        Assert.Equal(["Added 0 events. 1 were there already."], await tables.ImportAsync(lab.Operator, id, exported));
        await tables.RemoveImportedAsync(lab.Operator, id);
        var afterRemoval = await tables.ExportAsync(lab.Operator, id);
        Assert.Empty(EventTable.Read(afterRemoval).Markers);
    }

    [Fact]
    public async Task A_subject_list_is_added_whole_or_not_at_all_and_exports_as_it_came()
    {
        await using var lab = await TestLab.StartAsync();
        var lists = lab.Get<SubjectLists>();
        const string Header = "code,birth_year,sex,handedness,consent_date\n";
        await Wait.RefusedAsync("Row 3: The birth year", () =>
            lists.ImportAsync(
                lab.Operator,
                lab.StudyId,
                Encoding.UTF8.GetBytes(Header + "P-08,1990,,,\nP-09,1700,,,\n")
            )
        );
        await Wait.RefusedAsync("not a member", () => lists.ExportAsync(lab.Outsider, lab.StudyId));

        await lists.ImportAsync(
            lab.Operator,
            lab.StudyId,
            Encoding.UTF8.GetBytes(Header + "p-01,1950,m,r,\nP-02,1990,female,both,2021-03-04\n")
        );

        var exported = await lists.ExportAsync(lab.Operator, lab.StudyId);
        Assert.Equal(
            Header + "P-01,,unknown,unknown,2020-01-01\nP-02,1990,female,both,2021-03-04\n",
            Encoding.UTF8.GetString(exported)
        );
    }
}
