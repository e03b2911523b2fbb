using System.Text.RegularExpressions;
using Bunit;
using Microsoft.EntityFrameworkCore;
using NirsLab.Storage;
using NirsLab.Storage.Catalog;
using NirsLab.Web.Components.Forms;

namespace NirsLab.Tests.Unit.Components;

/// <summary>
/// Checks that every form saves once on a double click, and that none undoes what someone else saved meanwhile. A new
/// form, or a new kind of thing with a revision, fails here until it has a line in the table of cases.
/// </summary>
public sealed partial class EveryFormTests : ComponentTest
{
    public static TheoryData<string> FormsThatStore =>
        [.. Cases.Where(form => form.Value.Fill is not null).Select(form => form.Key)];

    public static TheoryData<string> FormsThatOverwrite =>
        [.. Cases.Where(form => form.Value.Edits is not null).Select(form => form.Key)];

    [Fact]
    public void Every_form_has_its_cases_or_a_reason_why_none_applies()
    {
        var files = SourceTree.FilesIn(Path.Combine(SourceTree.Root, "src"), ".razor");
        var withForms = files.Where(file => FormTag().IsMatch(File.ReadAllText(file)));
        var forms = withForms.Select(Path.GetFileNameWithoutExtension).Except([nameof(FormDialog)]);

        Assert.Equal(forms.Order(), Cases.Keys.Order());
        Assert.All(Cases.Values, form => Assert.True(form.Edits is not null || form.Reason is not null));
    }

    [Fact]
    public void Everything_that_has_a_revision_has_a_stale_save()
    {
        var revised = typeof(Revised).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(Revised)));

        Assert.Empty(revised.Except(Cases.Values.Select(form => form.Edits)));
    }

    [Theory]
    [MemberData(nameof(FormsThatStore))]
    public async Task A_second_click_just_after_a_save_stores_nothing_more(string name)
    {
        var filled = await FillAsync(name);
        var form = filled.View.FindComponents<SaveForm>().First(candidate => ButtonIn(candidate, filled) is not null);
        var saveForm = form.Instance;
        var button = ButtonIn(form, filled)!;
        var countStored = filled.CountStored ?? CountAuditEntriesAsync;
        var countBefore = await countStored();

        await ClickAsync(filled);
        await Wait.UntilAsync(() => Dialogs.InvokeAsync(() => !saveForm.IsSaving));
        var countAfterFirst = await countStored();

        // However slow this machine is, the second click comes at once. It reaches the form even if its dialog has
        // closed, as one does that was sent before the browser heard of that.
        Lab.Clock.Skip(TimeSpan.FromMinutes(-1));
        await Dialogs.InvokeAsync(() =>
            saveForm.ClickAsync(button.Save is null ? null : button, button.Save ?? saveForm.Save!)
        );

        Assert.Null(saveForm.ErrorMessage);
        Assert.True(countAfterFirst > countBefore, "The first click stored nothing.");
        Assert.Equal(countAfterFirst, await countStored());
    }

    [Theory]
    [MemberData(nameof(FormsThatOverwrite))]
    public async Task A_stale_save_is_refused_with_what_changed_and_keeps_what_was_typed(string name)
    {
        var filled = await FillAsync(name);
        var countBefore = 0;

        // Some pages refresh themselves, so the change and the click come in one turn of the renderer.
        await filled.View.InvokeAsync(() =>
        {
            Task.Run(filled.ChangeMeanwhile!).GetAwaiter().GetResult();
            countBefore = Task.Run(CountAuditEntriesAsync).GetAwaiter().GetResult();
            return ClickAsync(filled);
        });

        var refusal = filled.View.WaitForElement(".form-error").TextContent;
        Assert.Contains($"by admin after you opened it{filled.Change}", refusal, StringComparison.Ordinal);
        Assert.Equal(countBefore, await CountAuditEntriesAsync());
        Assert.Contains(filled.Typed, filled.View.Markup, StringComparison.Ordinal);
    }

    [GeneratedRegex(@"<(SaveForm|FormDialog)\b")]
    private static partial Regex FormTag();

    private static SaveButton? ButtonIn(IRenderedComponent<SaveForm> form, FilledForm filled) =>
        form.FindComponents<SaveButton>().FirstOrDefault(button => button.Text() == filled.Button)?.Instance;

    private static Task ClickAsync(FilledForm filled) =>
        filled.View.InvokeAsync(() => filled.View.Button(filled.Button).ClickAsync());

    private async Task<FilledForm> FillAsync(string name)
    {
        // The administrator is the colleague who saves meanwhile.
        string[] memberIds = [Lab.Operator.Id, Lab.Supervisor.Id, Lab.Administrator.Id];
        await SaveStudyAsync(memberIds);
        var filled = await Cases[name].Fill!(this);
        filled.View.Button(filled.Button);
        return filled;
    }

    private async Task<int> CountAuditEntriesAsync()
    {
        await using var catalog = Lab.Get<LabFolder>().OpenCatalog();
        return await catalog.AuditEntries.CountAsync();
    }
}
