using Microsoft.EntityFrameworkCore;
using NirsLab.Acquisition;
using NirsLab.Devices;
using NirsLab.Devices.Lsl;
using NirsLab.Lab.Administration;
using NirsLab.Lab.Audit;
using NirsLab.Lab.Pipelines;
using NirsLab.Lab.Revisions;

namespace NirsLab.Lab.Rigs;

/// <summary>Keeps the lab's rigs. Every user sees them, but what runs on one belongs to a study.</summary>
public sealed class RigService(
    LabFolder folder,
    AcquisitionService acquisition,
    PipelineService pipelines,
    LabSettingsService lab
)
{
    private const int MaxNameLength = 60;
    private const int MaxLocationLength = 100;

    private static readonly RevisionCheck<Rig> Edit = new(
        "This rig",
        ("its name", rig => rig.Name),
        ("its location", rig => rig.Location),
        ("its montage", rig => rig.MontageId),
        ("its pipeline", rig => rig.PipelineName),
        ("its publishing over LSL", rig => rig.PublishesLsl)
    );

    private static readonly RevisionCheck<Rig> DevicesEdit = new("This rig", ("its devices", rig => rig.DevicesJson))
    {
        Remedy = "Nothing was saved. Note your changes, and reload the page to start from the new settings.",
    };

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
    /// <param name="devices">The rig's devices, or null to keep them. With none, it only replays.</param>
    /// <param name="seen">The rig as the user saw it.</param>
    public async Task<int> SaveAsync(
        Caller caller,
        int id,
        string name,
        string location,
        IReadOnlyList<DeviceSettings>? devices,
        int? montageId = null,
        string? pipelineName = null,
        bool publishesLsl = false,
        Rig? seen = null
    )
    {
        RequireIdle(caller, id);
        await using var catalog = folder.OpenCatalog();
        await using var transaction = await catalog.Database.BeginTransactionAsync();
        var isNew = id == 0;
        var rig = isNew ? catalog.Rigs.Add(new Rig()).Entity : await FindAsync(catalog, id);
        Edit.Revise(catalog, caller, rig, seen);
        if (!isNew)
        {
            NoteChoices(catalog, caller, rig, montageId, pipelineName);
        }

        rig.Montage = await FindMontageAsync(catalog, montageId);
        await SetDevicesAsync(catalog, caller, rig, devices ?? rig.Devices());
        rig.Name = TypedText.Required(name, "rig's name", MaxNameLength);
        rig.Location = TypedText.Optional(location, "location", MaxLocationLength);
        await RequireLivePipelineAsync(pipelineName);
        rig.PipelineName = pipelineName;
        rig.PublishesLsl = publishesLsl;

        catalog.Audit(caller, AuditTrail.SavedAs(isNew), null, Describe(rig));
        await catalog.SaveUniqueAsync($"There is already a rig named {rig.Name}.");
        await transaction.CommitAsync();
        return rig.Id;
    }

    /// <summary>Saves a rig's devices and nothing else, and returns the rig as it now is.</summary>
    /// <param name="seen">The rig as the user saw it.</param>
    public async Task<Rig> SaveDevicesAsync(Caller caller, Rig seen, IReadOnlyList<DeviceSettings> devices)
    {
        RequireIdle(caller, seen.Id);
        await using var catalog = folder.OpenCatalog();
        await using var transaction = await catalog.Database.BeginTransactionAsync();
        var rig = await FindAsync(catalog, seen.Id);
        DevicesEdit.Revise(catalog, caller, rig, seen);
        await SetDevicesAsync(catalog, caller, rig, devices);

        catalog.Audit(caller, AuditAction.Changed, null, Describe(rig));
        await catalog.SaveChangesAsync();
        await transaction.CommitAsync();
        return rig;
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

    private static async Task SetDevicesAsync(
        CatalogContext catalog,
        Caller caller,
        Rig rig,
        IReadOnlyList<DeviceSettings> devices
    )
    {
        await DeviceRules.CheckAsync(rig, devices);
        if (rig.Id != 0 && StoredJson.Write(devices) != StoredJson.Write(rig.Devices()))
        {
            RigChangeLog.Note(catalog, caller, rig, RigPart.Devices);
        }

        rig.SetDevices(devices);
    }

    private static void NoteChoices(
        CatalogContext catalog,
        Caller caller,
        Rig rig,
        int? montageId,
        string? pipelineName
    )
    {
        if (rig.MontageId != montageId)
        {
            RigChangeLog.Note(catalog, caller, rig, RigPart.Montage);
        }

        if (rig.PipelineName != pipelineName)
        {
            RigChangeLog.Note(catalog, caller, rig, RigPart.Pipeline);
        }
    }

    private static string Describe(Rig rig) => $"Rig {rig.Name}, with {rig.DescribeDevices()}";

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
