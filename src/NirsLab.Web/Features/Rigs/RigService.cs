using Microsoft.EntityFrameworkCore;
using NirsLab.Acquisition;
using NirsLab.Devices;
using NirsLab.Devices.Demodulation;
using NirsLab.Devices.Lsl;
using NirsLab.Devices.Simulator;
using NirsLab.Web.Features.Administration;
using NirsLab.Web.Features.Pipelines;

namespace NirsLab.Web.Features.Rigs;

/// <summary>Rigs belong to the lab, so every user sees them. What runs on one belongs to a study.</summary>
internal sealed class RigService(
    LabFolder folder,
    AcquisitionService acquisition,
    PipelineService pipelines,
    LabSettingsService lab
)
{
    private const int MostDevices = 12;

    public async Task<List<Rig>> ListAsync()
    {
        await using var catalog = folder.OpenCatalog();
        return await catalog.Rigs.AsNoTracking().Include(rig => rig.Montage).OrderBy(rig => rig.Name).ToListAsync();
    }

    public async Task<Rig> GetAsync(int id)
    {
        await using var catalog = folder.OpenCatalog();
        return await FindAsync(catalog, id);
    }

    /// <param name="id">0 for a new rig.</param>
    /// <param name="devices">None for a rig that only replays recordings.</param>
    public async Task<int> SaveAsync(
        Caller caller,
        int id,
        string name,
        string location,
        IReadOnlyList<DeviceSettings> devices,
        int? montageId = null,
        string? pipelineName = null,
        bool publishesLsl = false
    )
    {
        RequireIdle(caller, id);
        await using var catalog = folder.OpenCatalog();
        var rig = id == 0 ? catalog.Rigs.Add(new Rig()).Entity : await FindAsync(catalog, id);
        rig.Montage = montageId is null
            ? null
            : await catalog.Montages.FindAsync(montageId) ?? throw new InputException("This montage no longer exists.");

        // Opening them now finds a bad setting before a subject is waiting. An instrument may be switched off while it is set up.
        foreach (
            var simulated in devices.Count <= MostDevices
                ? devices.Where(device => device is SimulatorSettings or BenchSettings)
                : throw new InputException($"A rig takes up to {MostDevices} devices.")
        )
        {
            await (await simulated.Fitted(rig, LslScope.Machine).OpenAsync(CancellationToken.None)).DisposeAsync();
        }

        rig.Name = TypedText.Required(name, "rig's name", 60);
        rig.Location = TypedText.Optional(location, "location", 100);
        if (
            pipelineName is not null
            && (await pipelines.ListAsync()).Find(saved => saved.Name == pipelineName)?.Design().IsLive != true
        )
        {
            throw new InputException($"'{pipelineName}' is not a live pipeline.");
        }

        rig.PipelineName = pipelineName;
        rig.WithDevices(devices).PublishesLsl = publishesLsl;
        catalog.Audit(caller, AuditTrail.SavedAs(id == 0), null, $"Rig {rig.Name}, with {rig.DescribeDevices()}");
        await catalog.SaveUniqueAsync($"There is already a rig named {rig.Name}.");
        return rig.Id;
    }

    /// <summary>For a test or diagnosis, which would take a serial port from a running session.</summary>
    public async Task<DeviceSettings> FitAsync(Caller caller, int rigId, DeviceSettings device)
    {
        RequireIdle(caller, rigId);
        return device.Fitted(await GetAsync(rigId), await ScopeAsync());
    }

    public async Task<List<LslInfo>> FindStreamsAsync(Caller caller, CancellationToken cancellation)
    {
        caller.RequireOperator();
        return await LslResolver.ListAsync(await ScopeAsync(), cancellation);
    }

    public async Task<LslScope> ScopeAsync()
    {
        var settings = await lab.GetAsync();
        return LslScope.Parse(settings.LslHosts, settings.LslOnNetwork);
    }

    private static async Task<Rig> FindAsync(CatalogContext catalog, int id) =>
        await catalog.Rigs.Include(rig => rig.Montage).SingleOrDefaultAsync(rig => rig.Id == id)
        ?? throw new InputException("This rig does not exist.");

    private void RequireIdle(Caller caller, int id)
    {
        caller.RequireOperator();
        if (id != 0 && acquisition.RunOn(id) is { HasEnded: false })
        {
            throw new InputException("This rig is in use. Come back once its preview or session has ended.");
        }
    }
}
