using Microsoft.EntityFrameworkCore;
using NirsLab.Lab.Audit;
using NirsLab.Lab.Imports;
using NirsLab.Lab.Subjects;
using NirsLab.Storage;
using NirsLab.Storage.Backups;
using NirsLab.Storage.Catalog;
using NirsLab.Tests.Support.Lab;

namespace NirsLab.Tests.Integration.Web;

/// <summary>Checks the places outside its sessions in which a withdrawn subject could remain.</summary>
public sealed class ErasureTraceTests
{
    [Fact]
    public async Task An_upload_goes_with_its_subject_while_its_page_is_still_open_and_anothers_stays()
    {
        await using var lab = await TestLab.OpenWithoutServerAsync();
        await UploadAndImportAsync(lab, "own.snirf", lab.SubjectId);
        await UploadAndImportAsync(lab, "other.snirf", await lab.AddSubjectAsync("P-02"));

        var erasure = await lab.Get<WithdrawalService>().ListAsync(lab.Operator, lab.SubjectId);
        await lab.Get<WithdrawalService>().WithdrawAsync(lab.Operator, erasure, "P-01");

        var left = Directory.GetFiles(lab.Get<LabFolder>().ScratchFolder, "*", SearchOption.AllDirectories);
        Assert.Equal("other.snirf", Path.GetFileName(Assert.Single(left)));
    }

    [Fact]
    public async Task The_next_start_rewrites_a_catalog_whose_withdrawal_was_cut_short()
    {
        await using var lab = await TestLab.StartAsync();
        var folder = lab.Get<LabFolder>();
        await using (var catalog = folder.OpenCatalog())
        {
            await catalog.Database.OpenConnectionAsync();
            await catalog.Database.ExecuteSqlRawAsync("PRAGMA secure_delete = OFF");
            var remarks = string.Concat(Enumerable.Repeat("takes propranolol ", 2000));
            var session = new Session
            {
                Id = "erased",
                State = SessionState.Completed,
                Remarks = remarks,
            };
            catalog.Sessions.Add(session);
            await catalog.SaveChangesAsync();
            catalog.Sessions.Remove(session);
            catalog.Subjects.Single().WithdrawnUtc = DateTime.UtcNow;
            await catalog.SaveChangesAsync();
        }

        Assert.True(FolderSearch.Holds(folder.Root, "propranolol"));

        await lab.RestartAsync();

        Assert.False(FolderSearch.Holds(folder.Root, "propranolol"));
        await using var restarted = folder.OpenCatalog();
        Assert.True(restarted.Subjects.Single().IsScrubbed);
    }

    [Fact]
    public async Task The_backups_that_hold_the_subject_are_named_to_the_operator_and_the_administrator()
    {
        await using var lab = await TestLab.OpenWithoutServerAsync();
        var folder = lab.Get<LabFolder>();
        var shelf = lab.Temp.PathOf("shelf #1 100%");
        await using (var catalog = folder.OpenCatalog())
        {
            catalog.Settings.RemoveRange(catalog.Settings);
            await catalog.SaveChangesAsync();
            catalog.Settings.Add(new LabSettings { BackupFolder = shelf });
            await catalog.SaveChangesAsync();
        }

        string BackUp() => Backup.Make(folder, shelf, DateTime.UtcNow, _ => { }, default).Folder;
        var withdrawals = lab.Get<WithdrawalService>();
        Assert.Equal(shelf, (await withdrawals.ListAsync(lab.Operator, lab.SubjectId)).Copies.UnreadableFolder);
        BackUp();
        var subjectId = await lab.AddSubjectAsync("P-02");
        var withDetails = BackUp();
        await lab.AddSessionAsync(subjectId, seed: 1, trials: 0);
        var withSession = BackUp();
        var beforeUpdate = Path.Combine(folder.Root, "catalog-before-update.db");
        File.Copy(Path.Combine(withDetails, "catalog.db"), beforeUpdate);
        var shelved = Directory.GetFiles(shelf, "*", SearchOption.AllDirectories);

        var erasure = await withdrawals.ListAsync(lab.Operator, subjectId);
        await withdrawals.WithdrawAsync(lab.Operator, erasure, "P-02");

        Assert.Equal([new(beforeUpdate, 0), new(withSession, 1), new(withDetails, 0)], erasure.Copies.Found);
        Assert.Equal(shelved, Directory.GetFiles(shelf, "*", SearchOption.AllDirectories));
        var entry = Assert.Single(await lab.Get<AuditService>().ListAsync(lab.Administrator, "backups"));
        Assert.Contains(withSession, entry.What);
        Assert.DoesNotContain("P-02", entry.What);
    }

    private static async Task UploadAndImportAsync(TestLab lab, string name, int subjectId)
    {
        var imports = lab.Get<ImportService>();
        var drop = imports.Begin(lab.Operator);
        await drop.ReceiveAsync(name, new MemoryStream([1, 2, 3]), default);
        drop.TakeNew();
        await imports.ImportAsync(lab.Operator, subjectId, name, await SimulatedFile.RecordAsync(5), _ => { }, default);
    }
}
