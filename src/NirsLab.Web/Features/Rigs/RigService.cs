using Microsoft.EntityFrameworkCore;
using NirsLab.Acquisition;
using NirsLab.Devices;
using NirsLab.Web.Features.Pipelines;

namespace NirsLab.Web.Features.Rigs;

/// <summary>Rigs belong to the lab, so every user sees them. What runs on one belongs to a study.</summary>
internal sealed class RigService(LabFolder folder, AcquisitionService acquisition, PipelineService pipelines)
{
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
    /// <param name="simulator">Null for a rig that only replays recordings.</param>
    public async Task<int> SaveAsync(Caller caller, int id, string name, string location, SimulatorSettings? simulator, int? montageId = null, string? pipelineName = null)
    {
        caller.RequireOperator();
        if (id != 0 && acquisition.RunOn(id) is { HasEnded: false })
        {
            throw new InputException("This rig is in use. Edit it once its preview or session has ended.");
        }

        await using var catalog = folder.OpenCatalog();
        var montage = montageId is null ? null : await catalog.Montages.FindAsync(montageId) ?? throw new InputException("This montage no longer exists.");
        if (simulator is not null)
        {
            // Opening it now finds a bad setting before a subject is waiting.
            await (await (simulator with { Montage = montage?.Layout() }).OpenAsync(CancellationToken.None)).DisposeAsync();
        }

        var rig = id == 0 ? catalog.Rigs.Add(new Rig()).Entity : await FindAsync(catalog, id);
        rig.Name = TypedText.Required(name, "rig's name", 60);
        rig.Location = TypedText.Optional(location, "location", 100);
        rig.Montage = montage;
        rig.PipelineName = pipelineName is null || (await pipelines.ListAsync()).Find(saved => saved.Name == pipelineName)?.Design().IsLive == true
            ? pipelineName
            : throw new InputException($"'{pipelineName}' is not a live pipeline.");
        rig.WithDevices(simulator is null ? [] : [simulator]);
        await catalog.SaveUniqueAsync($"There is already a rig named {rig.Name}.");
        return rig.Id;
    }

    private static async Task<Rig> FindAsync(CatalogContext catalog, int id) =>
        await catalog.Rigs.Include(rig => rig.Montage).SingleOrDefaultAsync(rig => rig.Id == id) ?? throw new InputException("This rig does not exist.");
}
