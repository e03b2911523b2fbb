using Microsoft.EntityFrameworkCore;
using NirsLab.Signal;
using NirsLab.Signal.Catalog;

namespace NirsLab.Web.Features.Pipelines;

/// <summary>Pipelines belong to the lab, as rigs do. A session keeps its own copy of the one that it ran.</summary>
internal sealed class PipelineService(LabFolder folder, TimeProvider time)
{
    /// <summary>What went wrong with plugins when the server started.</summary>
    public IReadOnlyList<string> PluginProblems { get; private set; } = [];

    public void LoadPlugins() => PluginProblems = StageCatalog.LoadPlugins(folder.PluginsFolder);

    /// <summary>The latest version of each.</summary>
    public async Task<List<SavedPipeline>> ListAsync()
    {
        await using var catalog = folder.OpenCatalog();
        return await catalog
            .Pipelines.AsNoTracking()
            .Where(saved => !catalog.Pipelines.Any(later => later.Name == saved.Name && later.Version > saved.Version))
            .OrderBy(saved => saved.Name)
            .ToListAsync();
    }

    /// <summary>All versions of the pipeline that this is one of, newest first.</summary>
    public async Task<List<SavedPipeline>> VersionsAsync(int id)
    {
        await using var catalog = folder.OpenCatalog();
        var versions = await catalog
            .Pipelines.AsNoTracking()
            .Where(saved => catalog.Pipelines.Any(asked => asked.Id == id && asked.Name == saved.Name))
            .OrderByDescending(saved => saved.Version)
            .ToListAsync();
        if (versions.Count == 0)
        {
            throw new NotFoundException("pipeline", isOfStudy: false);
        }

        return versions;
    }

    /// <summary>One version, named with its number; the default for null.</summary>
    public async Task<PipelineDesign> ForReviewAsync(int? id) =>
        id is { } asked && (await VersionsAsync(asked)).Find(saved => saved.Id == asked) is { } found
            ? found.Design() with
            {
                Name = $"{found.Name}, version {found.Version}",
            }
            : PipelineDesign.Review;

    /// <param name="latest">The newest version that the editor knew of; under another name, a new pipeline is made.</param>
    public async Task<SavedPipeline> SaveAsync(Caller caller, PipelineDesign design, SavedPipeline? latest)
    {
        caller.RequireOperator();
        design = design with { Name = TypedText.Required(design.Name, "pipeline's name", 60) };
        if (design.Problems() is [var first, ..])
        {
            throw new InputException(first);
        }

        await using var catalog = folder.OpenCatalog();
        var earlier = design.Name.Equals(latest?.Name, StringComparison.OrdinalIgnoreCase) ? latest : null;
        if (
            earlier is not null
            && !design.IsLive
            && await catalog.Rigs.FirstOrDefaultAsync(rig => rig.PipelineName == earlier.Name) is { } user
        )
        {
            throw new InputException($"The rig {user.Name} runs this pipeline live. Save it under another name.");
        }

        var saved = catalog
            .Pipelines.Add(
                new SavedPipeline
                {
                    Name = earlier?.Name ?? design.Name,
                    Version = 1 + (earlier?.Version ?? 0),
                    Json = StoredJson.Write(design),
                    Author = caller.Name,
                    SavedUtc = time.GetUtcNow().UtcDateTime,
                }
            )
            .Entity;
        catalog.Audit(
            caller,
            AuditTrail.SavedAs(earlier is null),
            null,
            $"Pipeline {saved.Name}, version {saved.Version}"
        );
        await catalog.SaveUniqueAsync(
            earlier is null
                ? $"There is already a pipeline named {design.Name}."
                : "Someone has saved a newer version meanwhile. Save yours under another name."
        );
        return saved;
    }
}
