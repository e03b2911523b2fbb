using NirsLab.Devices.Lsl;

namespace NirsLab.Web.Features.Administration;

internal sealed class LabSettingsService(LabFolder folder)
{
    public async Task<LabSettings> GetAsync()
    {
        await using var catalog = folder.OpenCatalog();
        return await catalog.Settings.FindAsync(1) ?? new LabSettings();
    }

    public async Task SaveAsync(Caller caller, LabSettings settings)
    {
        caller.RequireAdministrator();
        settings.LslHosts = TypedText.Optional(settings.LslHosts, "list of computers", 2000);
        LslScope.Parse(settings.LslHosts, settings.LslOnNetwork);
        await using var catalog = folder.OpenCatalog();
        catalog.Entry(await catalog.Settings.FindAsync(1) ?? catalog.Settings.Add(new LabSettings()).Entity).CurrentValues.SetValues(settings);
        await catalog.SaveChangesAsync();
    }
}
