using Bunit;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Rendering;
using NirsLab.Lab.Access;
using NirsLab.Web.Components.Forms;

namespace NirsLab.Tests.Unit.Components;

/// <summary>Checks what every form gets from <see cref="SaveForm"/>, on a form with one number.</summary>
public sealed class FormKitTests : ComponentTest
{
    private const string Label = "Rate (Hz)";

    private readonly List<double> _savedRatesHz = [];
    private double _rateHz = 10;

    [Fact]
    public async Task A_double_click_saves_once()
    {
        var slowSave = new TaskCompletionSource();
        var form = RenderForm(async caller =>
        {
            await SaveAsync(caller);
            await slowSave.Task;
        });

        // The second click is sent before the browser hears that the button is disabled.
        var firstClick = SubmitAsync(form);
        form.WaitForAssertion(() => Assert.True(form.Button("Save").HasAttribute("disabled")));
        var secondClick = SubmitAsync(form);
        await form.InvokeAsync(slowSave.SetResult);
        await Task.WhenAll(firstClick, secondClick);

        Assert.Single(_savedRatesHz);
        Assert.False(form.Button("Save").HasAttribute("disabled"));
    }

    [Fact]
    public async Task A_refusal_is_shown_and_what_was_typed_stays()
    {
        var form = RenderForm(_ => throw new InputException("That rate is too high."));

        await TypeAsync(form, "2500,50");
        await SubmitAsync(form);

        Assert.Equal("That rate is too high.", form.Find(".form-error").TextContent.Trim());
        Assert.Equal("2500,50", form.Field(Label).GetAttribute("value"));
        Assert.False(form.Button("Save").HasAttribute("disabled"));
    }

    [Fact]
    public async Task An_unreadable_number_is_refused_until_it_is_corrected()
    {
        var form = RenderForm(SaveAsync);

        await TypeAsync(form, "12 Hz");
        await SubmitAsync(form);

        form.Shows("Rate (Hz): Enter a number.");
        Assert.Empty(_savedRatesHz);

        await TypeAsync(form, "12,5");
        await SubmitAsync(form);

        Assert.Equal([12.5], _savedRatesHz);
        Assert.Empty(form.FindAll(".form-error"));
    }

    private static Task TypeAsync(IRenderedComponent<SaveForm> form, string text) =>
        form.InvokeAsync(() => form.Field(Label).ChangeAsync(new ChangeEventArgs { Value = text }));

    private static Task SubmitAsync(IRenderedComponent<SaveForm> form) =>
        form.InvokeAsync(() => form.Find("form").SubmitAsync());

    private Task SaveAsync(Caller caller)
    {
        Assert.Equal(Lab.Operator.Id, caller.Id);
        _savedRatesHz.Add(_rateHz);
        return Task.CompletedTask;
    }

    private IRenderedComponent<SaveForm> RenderForm(Func<Caller, Task> save) =>
        Context.Render<SaveForm>(parameters => parameters.Add(form => form.Save, save).AddChildContent(BuildContent));

    /// <summary>Builds the field and the button. Like a page, it gives the field the latest value each time.</summary>
    private void BuildContent(RenderTreeBuilder builder)
    {
        var setRate = EventCallback.Factory.Create<double>(this, rateHz => _rateHz = rateHz);
        RenderFragment buttonText = text => text.AddContent(0, "Save");

        builder.OpenComponent<NumberField<double>>(0);
        builder.AddComponentParameter(1, nameof(NumberField<>.Label), Label);
        builder.AddComponentParameter(2, nameof(NumberField<>.Value), _rateHz);
        builder.AddComponentParameter(3, nameof(NumberField<>.ValueChanged), setRate);
        builder.CloseComponent();

        builder.OpenComponent<SaveButton>(4);
        builder.AddComponentParameter(5, nameof(SaveButton.ChildContent), buttonText);
        builder.CloseComponent();
    }
}
