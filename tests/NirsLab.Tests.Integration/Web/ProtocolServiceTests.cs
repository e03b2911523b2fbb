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

/// <summary>Checks the versions of saved protocols, their media and who may use them.</summary>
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
        _demo = await LatestDemoAsync();
        _subject = Assert.Single(await _lab.Get<SubjectService>().ListAsync(Operator));
    }

    public ValueTask DisposeAsync() => _lab.DisposeAsync();

    [Fact]
    public async Task A_version_changes_in_place_until_it_is_used_and_never_after()
    {
        var listed = await Protocols.ListAsync(Operator);
        Assert.Equal(BuiltInProtocols.All.Select(design => design.Name).Order(), listed.Select(saved => saved.Name));
        var first = await SaveDescriptionAsync(_demo, "edited");
        await Protocols.FreezeForSessionAsync(Operator, first.Id, _subject);
        var unchanged = await SaveDescriptionAsync(first, "edited");
        var edited = await SaveDescriptionAsync(first, "again");
        var second = await SaveDescriptionAsync(edited, "and again");

        Assert.Equal((_demo.Id, _demo.Id), (first.Id, unchanged.Id));
        var versions = await Protocols.VersionsAsync(Operator, _demo.FamilyId);
        Assert.Equal(
            [(2, "and again"), (1, "edited")],
            versions.Select(saved => (saved.Version, saved.Design().Description))
        );
        var beforeDeletion = await LatestDemoAsync();
        Assert.Equal(second.Id, beforeDeletion.Id);
        await Wait.RefusedAsync("is kept", () => Protocols.DeleteAsync(Operator, first.Id, first.Revision));

        await Protocols.DeleteAsync(Operator, second.Id, second.Revision);
        var afterDeletion = await LatestDemoAsync();
        Assert.Equal(first.Id, afterDeletion.Id);
    }

    [Fact]
    public async Task A_stale_invalid_or_misnamed_save_changes_nothing()
    {
        var saved = await SaveDescriptionAsync(_demo, "first");
        await Protocols.FreezeForSessionAsync(Operator, saved.Id, _subject);

        await Wait.RefusedAsync("saved by operator after you opened it", () => SaveDescriptionAsync(_demo, "stale"));
        await Wait.RefusedAsync("Blocks:", () =>
            Protocols.SaveAsync(Operator, saved.Id, saved.Revision, saved.Design() with { Blocks = [] })
        );
        await Wait.RefusedAsync("already has a protocol", () =>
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
            var use = Task.Run(() => Protocols.FreezeForSessionAsync(Operator, saved.Id, _subject));
            await Task.WhenAll(use, Task.Run(() => SaveDescriptionAsync(saved, "raced")));

            var used = await use;
            var kept = await Protocols.GetAsync(Operator, saved.Id);
            Assert.Equal(StoredJson.Write(used.Design), kept.Json);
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

        var first = await Protocols.FreezeForSessionAsync(Operator, _demo.Id, _subject);
        var next = await SaveDescriptionAsync(_demo, "next");
        var together = await Task.WhenAll(
            others.Select(subject => Task.Run(() => Protocols.FreezeForSessionAsync(Operator, next.Id, subject)))
        );
        var copy = await Exchange.DuplicateAsync(Operator, next.Id, _lab.StudyId, "copy");

        Assert.Equal([2, 3, 4], together.Select(use => use.Participant).Order());
        var again = await Protocols.FreezeForSessionAsync(Operator, next.Id, _subject);
        Assert.Equal((1, 1), (first.Participant, again.Participant));
        var ofCopy = await Protocols.FreezeForSessionAsync(Operator, copy.Id, others[2]);
        Assert.Equal(1, ofCopy.Participant);
    }

    [Fact]
    public async Task Only_members_see_a_protocol_and_only_operators_change_one()
    {
        foreach (var caller in new[] { _lab.Outsider, _lab.Administrator, _lab.Supervisor })
        {
            var refusal = caller == _lab.Supervisor ? "needs an operator" : "not a member";
            using var client = _lab.Client(await _lab.SignInAsync(caller));

            var visible = await Protocols.ListAsync(caller);
            Assert.Equal(caller == _lab.Supervisor ? BuiltInProtocols.All.Count : 0, visible.Count);
            var download = await client.GetAsync(ApiRoutes.ProtocolUrl(_demo.Id));
            Assert.Equal(caller == _lab.Supervisor ? HttpStatusCode.OK : HttpStatusCode.NotFound, download.StatusCode);
            await Wait.RefusedAsync(refusal, () =>
                Protocols.SaveAsync(caller, _demo.Id, _demo.Revision, _demo.Design())
            );
            await Wait.RefusedAsync(refusal, () => Protocols.DeleteAsync(caller, _demo.Id, _demo.Revision));
            await Wait.RefusedAsync(refusal, () => Protocols.FreezeForSessionAsync(caller, _demo.Id, _subject));
            await Wait.RefusedAsync(refusal, () => Exchange.DuplicateAsync(caller, _demo.Id, _lab.StudyId, "copy"));
            await Wait.RefusedAsync(refusal, () =>
                Exchange.ImportAsync(caller, _lab.StudyId, "p.json", Designs.WithMedia().ToBytes())
            );
            await Wait.RefusedAsync(refusal, () =>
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

        var inOtherStudy = await supervisor.GetAsync(ApiRoutes.MediaUrl(otherStudy, hash));
        Assert.Equal(HttpStatusCode.NotFound, inOtherStudy.StatusCode);
        var inThisStudy = await supervisor.GetAsync(ApiRoutes.MediaUrl(_lab.StudyId, hash));
        Assert.Equal(HttpStatusCode.NotFound, inThisStudy.StatusCode);
        await Wait.RefusedAsync("Condition 1, Image: a.png is missing", () =>
            Protocols.CreateAsync(Operator, _lab.StudyId, file.Design, [])
        );
        await Wait.RefusedAsync("another study", () =>
            Protocols.FreezeForSessionAsync(Operator, imported.Id, _subject)
        );

        var copy = await Exchange.DuplicateAsync(Operator, imported.Id, _lab.StudyId, "test");
        using var image = await supervisor.GetAsync(ApiRoutes.MediaUrl(_lab.StudyId, hash));
        Assert.Equal(Designs.Png, await image.Content.ReadAsByteArrayAsync());
        Assert.Equal(
            ("image/png", "nosniff"),
            (image.Content.Headers.ContentType!.MediaType, image.Headers.GetValues("X-Content-Type-Options").Single())
        );
        Assert.Equal(file.ToBytes(), await supervisor.GetByteArrayAsync(ApiRoutes.ProtocolUrl(copy.Id)));

        File.Delete(_lab.Get<MediaStore>().Locate(hash).Path);
        await Wait.RefusedAsync("a.png is missing", () => Protocols.FreezeForSessionAsync(Operator, copy.Id, _subject));
        var refused = await Protocols.GetAsync(Operator, copy.Id);
        Assert.False(refused.IsUsed);
    }

    [Fact]
    public async Task An_import_takes_a_free_name_and_a_refused_one_stores_nothing()
    {
        var file = Designs.WithMedia();
        var awkward = new ProtocolFile(_demo.Design() with { Name = "../a\"b\r\n日本" }, []).ToBytes();

        await Wait.RefusedAsync("b.wav", () =>
            Exchange.ImportAsync(Operator, _lab.StudyId, "p.json", (file with { Media = [file.Media[0]] }).ToBytes())
        );
        Assert.Empty(Directory.GetFiles(Path.Combine(_lab.Get<LabFolder>().Root, "media")));
        var listed = await Protocols.ListAsync(Operator);
        Assert.Equal(BuiltInProtocols.All.Count, listed.Count);

        await Exchange.ImportAsync(Operator, _lab.StudyId, "p.json", awkward);
        var second = await Exchange.ImportAsync(Operator, _lab.StudyId, "p.json", awkward);
        var exported = await Exchange.ExportAsync(Operator, second.Id);
        Assert.Equal("a-b--日本-2-v1.json", exported.FileName);
    }

    private async Task<SavedProtocol> LatestDemoAsync()
    {
        var listed = await Protocols.ListAsync(Operator);
        return listed.Single(saved => saved.Name == "demo");
    }

    private Task<SavedProtocol> SaveDescriptionAsync(SavedProtocol saved, string description) =>
        Protocols.SaveAsync(Operator, saved.Id, saved.Revision, saved.Design() with { Description = description });
}
