using Microsoft.EntityFrameworkCore.Design;

namespace NirsLab.Web.Hosting;

/// <summary>Lets <c>dotnet ef</c> see the model without starting the server.</summary>
internal sealed class DesignTimeCatalog : IDesignTimeDbContextFactory<CatalogContext>
{
    public CatalogContext CreateDbContext(string[] args) => new LabFolder(Path.GetTempPath()).OpenCatalog();
}
