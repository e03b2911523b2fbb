using Microsoft.EntityFrameworkCore;
using NirsLab.Lab.Audit;
using NirsLab.Lab.Revisions;
using NirsLab.Signal;
using NirsLab.Signal.Catalog;

namespace NirsLab.Lab.Pipelines;

/// <summary>
/// Keeps the lab's pipelines with all their versions. They belong to the whole lab, as rigs do, and a session keeps its
/// own copy of the one that it ran.
/// </summary>
public sealed class PipelineService(LabFolder folder, TimeProvider time)
{
    private const int MaxNameLength = 60;

    /// <summary>Everything that went wrong with plugins when the server started.</summary>
    public IReadOnlyList<string> PluginProblems { get; private set; } = [];

    public void LoadPlugins() => PluginProblems = StageCatalog.LoadPlugins(folder.PluginsFolder);

    /// <summary>Lists the latest version of each pipeline.</summary>
    public async Task<List<SavedPipeline>> ListAsync()
    {
        await using var catalog = folder.OpenCatalog();
        return await catalog
            .Pipelines.AsNoTracking()
            .Where(saved => !catalog.Pipelines.Any(later => later.Name == saved.Name && later.Version > saved.Version))
            .OrderBy(saved => saved.Name)
            .ToListAsync();
    }

    /// <summary>Lists all versions of the pipeline that this id is one version of, newest first.</summary>
    public async Task<List<SavedPipeline>> VersionsAsync(int id)
    {
        var version = await GetAsync(id);
        await using var catalog = folder.OpenCatalog();
        return await catalog
            .Pipelines.AsNoTracking()
            .Where(saved => saved.Name == version.Name)
            .OrderByDescending(saved => saved.Version)
            .ToListAsync();
    }

    /// <summary>Returns one version of a pipeline.</summary>
    public async Task<SavedPipeline> GetAsync(int id)
    {
        await using var catalog = folder.OpenCatalog();
        return await catalog.Pipelines.FindAsync(id) ?? throw new NotFoundException("pipeline", isOfStudy: false);
    }

    /// <summary>Returns the design of one version, or the default for review if no id is given.</summary>
    public async Task<PipelineDesign> ForReviewAsync(int? id) =>
        id is null ? PipelineDesign.Review : NamedWithVersion(await GetAsync(id.Value));

    /// <summary>Returns the design of a pipeline's latest version, or null if no pipeline has this name.</summary>
    public async Task<PipelineDesign?> LatestAsync(string? name)
    {
        var pipelines = await ListAsync();
        var latest = pipelines.Find(saved => saved.Name == name);
        return latest is null ? null : NamedWithVersion(latest);
    }

    /// <summary>Saves the next version of a pipeline, or a new pipeline if the design has another name.</summary>
    /// <param name="latest">The newest version that the editor knew of.</param>
    public async Task<SavedPipeline> SaveAsync(Caller caller, PipelineDesign design, SavedPipeline? latest)
    {
        caller.RequireOperator();
        design = design with { Name = TypedText.Required(design.Name, "pipeline's name", MaxNameLength) };
        if (design.Problems() is [var firstProblem, ..])
        {
            throw new InputException(firstProblem);
        }

        await using var catalog = folder.OpenCatalog();
        await using var transaction = await catalog.Database.BeginTransactionAsync();
        var earlier = design.Name.Equals(latest?.Name, StringComparison.OrdinalIgnoreCase) ? latest : null;
        if (earlier is not null)
        {
            await RequireNewestAsync(catalog, earlier);
            var rigs = catalog.Rigs.Where(rig => rig.PipelineName == earlier.Name);
            await RigChangeLog.NoteForAllAsync(catalog, caller, rigs, RigPart.Pipeline);
        }

        if (earlier is not null && !design.IsLive)
        {
            await RequireNoRigUsesAsync(catalog, earlier.Name);
        }

        var saved = new SavedPipeline
        {
            Name = earlier?.Name ?? design.Name,
            Version = earlier is null ? 1 : earlier.Version + 1,
            Json = StoredJson.Write(design),
            Author = caller.Name,
            SavedUtc = time.GetUtcNow().UtcDateTime,
        };
        catalog.Pipelines.Add(saved);
        catalog.Audit(
            caller,
            AuditTrail.SavedAs(earlier is null),
            null,
            $"Pipeline {saved.Name}, version {saved.Version}"
        );
        await catalog.SaveUniqueAsync($"There is already a pipeline named {design.Name}.");
        await transaction.CommitAsync();
        return saved;
    }

    private static PipelineDesign NamedWithVersion(SavedPipeline saved) =>
        saved.Design() with
        {
            Name = $"{saved.Name}, version {saved.Version}",
        };

    private static async Task RequireNewestAsync(CatalogContext catalog, SavedPipeline seen)
    {
        var newest = await catalog
            .Pipelines.Where(saved => saved.Name == seen.Name)
            .OrderByDescending(saved => saved.Version)
            .FirstAsync();
        if (newest.Version != seen.Version)
        {
            throw new StaleException(
                "This pipeline",
                newest.Author,
                [$"it is now at version {newest.Version}"],
                "Your changes are still here: save them under another name."
            );
        }
    }

    private static async Task RequireNoRigUsesAsync(CatalogContext catalog, string pipelineName)
    {
        if (await catalog.Rigs.FirstOrDefaultAsync(rig => rig.PipelineName == pipelineName) is { } rigInUse)
        {
            throw new InputException($"The rig {rigInUse.Name} runs this pipeline live. Save it under another name.");
        }
    }
}
