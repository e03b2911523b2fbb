using Bunit;
using Microsoft.Extensions.DependencyInjection;
using MudBlazor.Services;
using NirsLab.Acquisition;
using NirsLab.Storage.Catalog;
using NirsLab.Web.Components;

namespace NirsLab.Tests.Unit.Components;

/// <summary>Checks the components that need no lab.</summary>
public sealed class SmallComponentTests
{
    [Fact]
    public async Task The_badge_says_Recording_in_that_phase_only()
    {
        await using var context = NewContext();

        string TextIn(LiveSessionPhase phase)
        {
            var badge = context.Render<StatusBadge>(parameters =>
                parameters.Add(it => it.Phase, phase).Add(it => it.State, SessionState.Aborted)
            );
            return badge.Find(".badge").TextContent.Trim();
        }

        var texts = Enum.GetValues<LiveSessionPhase>().ToDictionary(phase => phase, TextIn);

        Assert.Equal(
            LiveSessionPhase.Recording,
            Assert.Single(texts, text => text.Value.Contains("Recording", StringComparison.Ordinal)).Key
        );
        Assert.Equal("Aborted", texts[LiveSessionPhase.Ended]);
    }

    [Fact]
    public async Task The_picker_keeps_the_montages_order_and_shows_names_as_text()
    {
        await using var context = NewContext();
        IReadOnlyList<string> chosen = ["c"];
        var picker = context.Render<RowPicker>(it =>
            it.Add(p => p.Rows, ["<b>a</b>", "b", "c"])
                .Add(p => p.Chosen, chosen)
                .Add(p => p.ChosenChanged, rows => chosen = rows)
        );

        picker.Find("input").Change(true);

        Assert.Equal(["<b>a</b>", "c"], chosen);
        Assert.Empty(picker.FindAll("b"));
    }

    private static BunitContext NewContext()
    {
        var context = new BunitContext();
        context.Services.AddMudServices().AddLogging();
        context.JSInterop.Mode = JSRuntimeMode.Loose;
        return context;
    }
}
