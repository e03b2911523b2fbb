using Microsoft.EntityFrameworkCore;
using NirsLab.Acquisition;
using NirsLab.Devices;
using NirsLab.Devices.Demodulation;
using NirsLab.Devices.Lsl;
using NirsLab.Devices.Simulator;
using NirsLab.Lab.Administration;
using NirsLab.Lab.Audit;
using NirsLab.Lab.Pipelines;

namespace NirsLab.Lab.Rigs;

/// <summary>Keeps the lab's rigs. Every user sees them, but what runs on one belongs to a study.</summary>
public sealed class RigService(
    LabFolder folder,
    AcquisitionService acquisition,
    PipelineService pipelines,
    LabSettingsService lab
)
{
    private const int MaxDevices = 12;
    private const int MaxNameLength = 60;
    private const int MaxLocationLength = 100;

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

    /// <summary>Saves a new or changed rig, and returns its id.</summary>
    /// <param name="id">The rig to change, or 0 for a new one.</param>
    /// <param name="devices">The rig's devices. One that has none only replays recordings.</param>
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
        var isNew = id == 0;
        var rig = isNew ? catalog.Rigs.Add(new Rig()).Entity : await FindAsync(catalog, id);
        rig.Montage = await FindMontageAsync(catalog, montageId);
        await CheckDevicesAsync(rig, devices);
        rig.Name = TypedText.Required(name, "rig's name", MaxNameLength);
        rig.Location = TypedText.Optional(location, "location", MaxLocationLength);
        await RequireLivePipelineAsync(pipelineName);
        rig.PipelineName = pipelineName;
        rig.PublishesLsl = publishesLsl;
        rig.SetDevices(devices);

        catalog.Audit(caller, AuditTrail.SavedAs(isNew), null, $"Rig {rig.Name}, with {rig.DescribeDevices()}");
        await catalog.SaveUniqueAsync($"There is already a rig named {rig.Name}.");
        return rig.Id;
    }

    /// <summary>
    /// Returns a device as the rig would open it, for a test or a diagnosis. The rig must be idle, since the test would
    /// take a serial port from a running session.
    /// </summary>
    public async Task<DeviceSettings> FitAsync(Caller caller, int rigId, DeviceSettings device)
    {
        RequireIdle(caller, rigId);
        return device.FittedToRig(await GetAsync(rigId), await ScopeAsync());
    }

    /// <summary>Lists the LSL streams within the lab's reach.</summary>
    public async Task<List<LslInfo>> FindStreamsAsync(Caller caller, CancellationToken cancellation)
    {
        caller.RequireOperator();
        return await LslResolver.ListAsync(await ScopeAsync(), cancellation);
    }

    /// <summary>Returns the computers that the lab lets LSL reach.</summary>
    public async Task<LslScope> ScopeAsync()
    {
        var settings = await lab.GetAsync();
        return LslScope.Parse(settings.LslHosts, settings.LslOnNetwork);
    }

    private static async Task<Rig> FindAsync(CatalogContext catalog, int id) =>
        await catalog.Rigs.Include(rig => rig.Montage).SingleOrDefaultAsync(rig => rig.Id == id)
        ?? throw new InputException("This rig does not exist.");

    private static async Task<SavedMontage?> FindMontageAsync(CatalogContext catalog, int? id)
    {
        if (id is null)
        {
            return null;
        }

        return await catalog.Montages.FindAsync(id) ?? throw new InputException("This montage no longer exists.");
    }

    private static async Task CheckDevicesAsync(Rig rig, IReadOnlyList<DeviceSettings> devices)
    {
        if (devices.Count > MaxDevices)
        {
            throw new InputException($"A rig takes up to {MaxDevices} devices.");
        }

        // Opening a device now finds a bad setting before a subject is waiting. A real instrument is not opened, since
        // it may be switched off while it is set up.
        foreach (var simulated in devices.Where(device => device is SimulatorSettings or BenchSettings))
        {
            var opened = await simulated.FittedToRig(rig, LslScope.Machine).OpenAsync(CancellationToken.None);
            await opened.DisposeAsync();
        }
    }

    private async Task RequireLivePipelineAsync(string? name)
    {
        if (name is not null && await pipelines.LatestAsync(name) is not { IsLive: true })
        {
            throw new InputException($"'{name}' is not a live pipeline.");
        }
    }

    private void RequireIdle(Caller caller, int id)
    {
        caller.RequireOperator();
        if (id != 0 && acquisition.SessionOn(id) is { HasEnded: false })
        {
            throw new InputException("This rig is in use. Come back once its preview or session has ended.");
        }
    }
}
