using System.Net;
using NirsLab.Lab.Access;
using NirsLab.Lab.Protocols;
using NirsLab.Lab.Studies;
using NirsLab.Lab.Subjects;
using NirsLab.Protocols;
using NirsLab.Protocols.Files;
using NirsLab.Storage;
using NirsLab.Storage.Catalog;
using NirsLab.Tests.Support.Lab;
using NirsLab.Tests.Support.Samples;
using NirsLab.Web.Api;

namespace NirsLab.Tests.Integration.Web;

public sealed class ProtocolServiceTests : IAsyncLifetime
{
    private TestLab _lab = null!;
    private SavedProtocol _demo = null!;
    private Subject _subject = null!;

    private ProtocolService Protocols => _lab.Get<ProtocolService>();

    private ProtocolExchange Exchange => _lab.Get<ProtocolExchange>();

    private Caller Operator => _lab.Operator;

    public async ValueTask InitializeAsync()
    {
        _lab = await TestLab.StartAsync();
        _demo = (await Protocols.ListAsync(Operator)).Single(saved => saved.Name == "demo");
        _subject = (await _lab.Get<SubjectService>().ListAsync(Operator)).Single();
    }

    public ValueTask DisposeAsync() => _lab.DisposeAsync();

    [Fact]
    public async Task A_version_changes_in_place_until_it_is_used_and_never_after()
    {
        Assert.Equal(
            BuiltInProtocols.All.Select(design => design.Name).Order(),
            (await Protocols.ListAsync(Operator)).Select(saved => saved.Name)
        );
        var first = await DescribeAsync(_demo, "edited");
        await Protocols.UseAsync(Operator, first.Id, _subject);
        var unchanged = await DescribeAsync(first, "edited");
        var second = await DescribeAsync(await DescribeAsync(first, "again"), "and again");

        Assert.Equal((_demo.Id, _demo.Id), (first.Id, unchanged.Id));
        Assert.Equal(
            [(2, "and again"), (1, "edited")],
            (await Protocols.VersionsAsync(Operator, _demo.FamilyId)).Select(saved =>
                (saved.Version, saved.Design().Description)
            )
        );
        Assert.Equal(second.Id, (await Protocols.ListAsync(Operator)).Single(saved => saved.Name == "demo").Id);
        await RefusedAsync("is kept", () => Protocols.DeleteAsync(Operator, first.Id, first.Revision));

        await Protocols.DeleteAsync(Operator, second.Id, second.Revision);
        Assert.Equal(first.Id, (await Protocols.ListAsync(Operator)).Single(saved => saved.Name == "demo").Id);
    }

    [Fact]
    public async Task A_stale_invalid_or_misnamed_save_changes_nothing()
    {
        var saved = await DescribeAsync(_demo, "first");
        await Protocols.UseAsync(Operator, saved.Id, _subject);

        await RefusedAsync("saved by operator after you opened it", () => DescribeAsync(_demo, "stale"));
        await RefusedAsync("Blocks:", () =>
            Protocols.SaveAsync(Operator, saved.Id, saved.Revision, saved.Design() with { Blocks = [] })
        );
        await RefusedAsync("already has a protocol", () =>
            Protocols.SaveAsync(Operator, saved.Id, saved.Revision, saved.Design() with { Name = "Hand-Foot" })
        );
        var kept = Assert.Single(await Protocols.VersionsAsync(Operator, saved.FamilyId));
        Assert.Equal((saved.Json, true), (kept.Json, kept.IsLatest));
    }

    [Fact]
    public async Task A_start_that_races_an_edit_runs_what_is_kept()
    {
        foreach (var saved in await Protocols.ListAsync(Operator))
        {
            var use = Task.Run(() => Protocols.UseAsync(Operator, saved.Id, _subject));
            await Task.WhenAll(use, Task.Run(() => DescribeAsync(saved, "raced")));

            Assert.Equal(StoredJson.Write((await use).Design), (await Protocols.GetAsync(Operator, saved.Id)).Json);
        }
    }

    [Fact]
    public async Task A_subject_keeps_one_number_through_all_versions_and_no_two_share_one()
    {
        var others = new List<Subject>();
        foreach (var code in new[] { "A", "B", "C" })
        {
            others.Add(new Subject { StudyId = _lab.StudyId, Code = code });
            others[^1].Id = await _lab.Get<SubjectService>().SaveAsync(Operator, others[^1]);
        }

        var first = await Protocols.UseAsync(Operator, _demo.Id, _subject);
        var next = await DescribeAsync(_demo, "next");
        var together = await Task.WhenAll(
            others.Select(subject => Task.Run(() => Protocols.UseAsync(Operator, next.Id, subject)))
        );
        var copy = await Exchange.DuplicateAsync(Operator, next.Id, _lab.StudyId, "copy");

        Assert.Equal([2, 3, 4], together.Select(use => use.Participant).Order());
        Assert.Equal((1, 1), (first.Participant, (await Protocols.UseAsync(Operator, next.Id, _subject)).Participant));
        Assert.Equal(1, (await Protocols.UseAsync(Operator, copy.Id, others[2])).Participant);
    }

    [Fact]
    public async Task Only_members_see_a_protocol_and_only_operators_change_one()
    {
        foreach (var caller in new[] { _lab.Outsider, _lab.Administrator, _lab.Supervisor })
        {
            var refusal = caller == _lab.Supervisor ? "needs an operator" : "not a member";
            using var client = _lab.Client(await _lab.SignInAsync(caller));

            Assert.Equal(
                caller == _lab.Supervisor ? BuiltInProtocols.All.Count : 0,
                (await Protocols.ListAsync(caller)).Count
            );
            Assert.Equal(
                caller == _lab.Supervisor ? HttpStatusCode.OK : HttpStatusCode.NotFound,
                (await client.GetAsync(ApiRoutes.ProtocolUrl(_demo.Id))).StatusCode
            );
            await RefusedAsync(refusal, () => Protocols.SaveAsync(caller, _demo.Id, _demo.Revision, _demo.Design()));
            await RefusedAsync(refusal, () => Protocols.DeleteAsync(caller, _demo.Id, _demo.Revision));
            await RefusedAsync(refusal, () => Protocols.UseAsync(caller, _demo.Id, _subject));
            await RefusedAsync(refusal, () => Exchange.DuplicateAsync(caller, _demo.Id, _lab.StudyId, "copy"));
            await RefusedAsync(refusal, () =>
                Exchange.ImportAsync(caller, _lab.StudyId, "p.json", Designs.WithMedia().ToBytes())
            );
            await RefusedAsync(refusal, () =>
                _lab.Get<MediaStore>().AddAsync(caller, _lab.StudyId, "a.png", Designs.Png, MediaKind.Image)
            );
        }

        Assert.Empty(Directory.GetFiles(Path.Combine(_lab.Get<LabFolder>().Root, "media")));
    }

    [Fact]
    public async Task Media_travel_with_a_protocol_and_open_only_in_their_own_study()
    {
        var file = Designs.WithMedia();
        var hash = file.Media[0].Hash;
        var otherStudy = await _lab.Get<StudyService>().SaveAsync(Operator, 0, "Other", "", [Operator.Id]);
        var imported = await Exchange.ImportAsync(Operator, otherStudy, "p.json", file.ToBytes());
        using var supervisor = _lab.Client(await _lab.SignInAsync(_lab.Supervisor));

        Assert.Equal(
            HttpStatusCode.NotFound,
            (await supervisor.GetAsync(ApiRoutes.MediaUrl(otherStudy, hash))).StatusCode
        );
        Assert.Equal(
            HttpStatusCode.NotFound,
            (await supervisor.GetAsync(ApiRoutes.MediaUrl(_lab.StudyId, hash))).StatusCode
        );
        await RefusedAsync("Condition 1, Image: a.png is missing", () =>
            Protocols.CreateAsync(Operator, _lab.StudyId, file.Design, [])
        );
        await RefusedAsync("another study", () => Protocols.UseAsync(Operator, imported.Id, _subject));

        var copy = await Exchange.DuplicateAsync(Operator, imported.Id, _lab.StudyId, "test");
        using var image = await supervisor.GetAsync(ApiRoutes.MediaUrl(_lab.StudyId, hash));
        Assert.Equal(Designs.Png, await image.Content.ReadAsByteArrayAsync());
        Assert.Equal(
            ("image/png", "nosniff"),
            (image.Content.Headers.ContentType!.MediaType, image.Headers.GetValues("X-Content-Type-Options").Single())
        );
        Assert.Equal(file.ToBytes(), await supervisor.GetByteArrayAsync(ApiRoutes.ProtocolUrl(copy.Id)));

        File.Delete(_lab.Get<MediaStore>().Locate(hash).Path);
        await RefusedAsync("a.png is missing", () => Protocols.UseAsync(Operator, copy.Id, _subject));
        Assert.False((await Protocols.GetAsync(Operator, copy.Id)).IsUsed);
    }

    [Fact]
    public async Task An_import_takes_a_free_name_and_a_refused_one_stores_nothing()
    {
        var file = Designs.WithMedia();
        var awkward = new ProtocolFile(_demo.Design() with { Name = "../a\"b\r\n日本" }, []).ToBytes();

        await RefusedAsync("b.wav", () =>
            Exchange.ImportAsync(Operator, _lab.StudyId, "p.json", (file with { Media = [file.Media[0]] }).ToBytes())
        );
        Assert.Empty(Directory.GetFiles(Path.Combine(_lab.Get<LabFolder>().Root, "media")));
        Assert.Equal(BuiltInProtocols.All.Count, (await Protocols.ListAsync(Operator)).Count);

        await Exchange.ImportAsync(Operator, _lab.StudyId, "p.json", awkward);
        var second = await Exchange.ImportAsync(Operator, _lab.StudyId, "p.json", awkward);
        Assert.Equal("a-b--日本-2-v1.json", (await Exchange.ExportAsync(Operator, second.Id)).FileName);
    }

    private static async Task RefusedAsync(string reason, Func<Task> action) =>
        Assert.Contains(reason, (await Assert.ThrowsAnyAsync<InputException>(action)).Message);

    private Task<SavedProtocol> DescribeAsync(SavedProtocol saved, string description) =>
        Protocols.SaveAsync(Operator, saved.Id, saved.Revision, saved.Design() with { Description = description });
}
