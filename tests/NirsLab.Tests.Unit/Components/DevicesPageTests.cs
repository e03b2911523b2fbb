using Bunit;
using NirsLab.Devices;
using NirsLab.Devices.Oxymon;
using NirsLab.Lab.Rigs;
using NirsLab.Web.Features.Devices;

namespace NirsLab.Tests.Unit.Components;

/// <summary>Checks that the Devices page draws and saves each driver's described fields.</summary>
public sealed class DevicesPageTests : ComponentTest
{
    [Fact]
    public async Task Every_driver_is_offered_with_the_fields_that_it_describes()
    {
        var page = Open();

        foreach (var driver in DriverCatalog.Starters.Select(starter => starter.Driver))
        {
            await page.Button("Remove").ClickAsync();
            await page.Button(driver.Title).ClickAsync();

            Assert.All(driver.Fields.Concat(driver.SharedFields), described => page.Field(described.Label));
        }
    }

    [Fact]
    public async Task What_is_typed_into_a_described_field_is_saved_with_the_rig()
    {
        var page = Open();
        await page.Button("Remove").ClickAsync();
        await page.Button("Oxymon").ClickAsync();

        await page.Field("File or folder, on the server").ChangeAsync(" data ");
        await ChooseAsync(page, "Receivers", "4");
        await page.Field("Pair distance (mm)").ChangeAsync("32,5");
        await page.Button("Save").ClickAsync();

        var rig = await Lab.Get<RigService>().GetAsync(Lab.RigId);
        Assert.Equal([new OxymonSettings("data") { Receivers = 4, DistanceMm = 32.5 }], rig.Devices());
    }

    private IRenderedComponent<DevicesPage> Open() =>
        Context.Render<DevicesPage>(parameters => parameters.Add(page => page.RigId, Lab.RigId));
}
