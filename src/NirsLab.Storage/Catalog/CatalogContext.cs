using Microsoft.AspNetCore.Identity.EntityFrameworkCore;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace NirsLab.Storage.Catalog;

/// <summary>Maps the lab's catalog, which holds everything but the sessions' samples and events.</summary>
public sealed class CatalogContext(DbContextOptions<CatalogContext> options) : IdentityUserContext<LabUser>(options)
{
    private const string IgnoreCase = "NOCASE";

    // This is the code SQLITE_CONSTRAINT_UNIQUE.
    private const int UniqueViolation = 2067;

    public DbSet<LabSettings> Settings => Set<LabSettings>();

    public DbSet<Study> Studies => Set<Study>();

    public DbSet<Subject> Subjects => Set<Subject>();

    public DbSet<Rig> Rigs => Set<Rig>();

    public DbSet<Session> Sessions => Set<Session>();

    public DbSet<AddedMarker> AddedMarkers => Set<AddedMarker>();

    public DbSet<Annotation> Annotations => Set<Annotation>();

    public DbSet<SavedPipeline> Pipelines => Set<SavedPipeline>();

    public DbSet<SavedDecoder> Decoders => Set<SavedDecoder>();

    public DbSet<SavedMontage> Montages => Set<SavedMontage>();

    public DbSet<SavedProtocol> Protocols => Set<SavedProtocol>();

    public DbSet<Participant> Participants => Set<Participant>();

    public DbSet<Allocation> Allocations => Set<Allocation>();

    public DbSet<StudyMedia> Media => Set<StudyMedia>();

    public DbSet<ErasedSession> ErasedSessions => Set<ErasedSession>();

    public DbSet<PersonalToken> Tokens => Set<PersonalToken>();

    public DbSet<SignIn> SignIns => Set<SignIn>();

    public DbSet<AuditEntry> AuditEntries => Set<AuditEntry>();

    /// <summary>
    /// Saves, and lets the database refuse a duplicate, since a check beforehand could race with another user.
    /// </summary>
    public async Task SaveUniqueAsync(string duplicateMessage)
    {
        try
        {
            await SaveChangesAsync();
        }
        catch (DbUpdateException error)
            when (error.InnerException is SqliteException { SqliteExtendedErrorCode: UniqueViolation })
        {
            throw new InputException(duplicateMessage, error);
        }
    }

    protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder)
    {
        configurationBuilder.Properties<Enum>().HaveConversion<string>();
        configurationBuilder.Properties<DateTime>().HaveConversion<UtcConverter>();
    }

    protected override void OnModelCreating(ModelBuilder builder)
    {
        base.OnModelCreating(builder);
        builder.Entity<Study>().HasMany(study => study.Members).WithMany().UsingEntity("StudyMembers");
        builder.Entity<Subject>().Property(subject => subject.Code).UseCollation(IgnoreCase);
        builder.Entity<Subject>().HasIndex(subject => new { subject.StudyId, subject.Code }).IsUnique();
        builder.Entity<Rig>().Property(rig => rig.Name).UseCollation(IgnoreCase);
        builder.Entity<Rig>().HasIndex(rig => rig.Name).IsUnique();
        builder.Entity<SavedMontage>().Property(montage => montage.Name).UseCollation(IgnoreCase);
        builder.Entity<SavedMontage>().HasIndex(montage => montage.Name).IsUnique();
        builder.Entity<SavedPipeline>().Property(pipeline => pipeline.Name).UseCollation(IgnoreCase);
        builder.Entity<SavedPipeline>().HasIndex(pipeline => new { pipeline.Name, pipeline.Version }).IsUnique();
        builder.Entity<SavedDecoder>().Property(decoder => decoder.Name).UseCollation(IgnoreCase);
        builder.Entity<SavedDecoder>().HasIndex(decoder => new { decoder.StudyId, decoder.Name }).IsUnique();
        builder.Entity<SavedDecoder>().HasMany(decoder => decoder.TrainedOn).WithMany().UsingEntity("DecoderSessions");
        builder.Entity<Session>().HasIndex(session => session.StartedUtc);
        builder.Entity<Session>().HasIndex(session => session.State);
        builder.Entity<SavedProtocol>().Property(protocol => protocol.Name).UseCollation(IgnoreCase);
        builder
            .Entity<SavedProtocol>()
            .HasIndex(protocol => new { protocol.StudyId, protocol.Name })
            .IsUnique()
            .HasFilter(nameof(SavedProtocol.IsLatest));
        builder.Entity<SavedProtocol>().HasIndex(protocol => new { protocol.FamilyId, protocol.Version }).IsUnique();
        builder.Entity<Participant>().HasKey(participant => new { participant.FamilyId, participant.SubjectId });
        builder.Entity<Allocation>().HasKey(arm => arm.SubjectId);
        builder
            .Entity<Allocation>()
            .HasOne(arm => arm.Subject)
            .WithOne()
            .HasForeignKey<Allocation>(arm => arm.SubjectId);
        builder.Entity<StudyMedia>().HasKey(media => new { media.StudyId, media.Hash });
        builder.Entity<StudyMedia>().HasIndex(media => media.Hash);
        builder.Entity<PersonalToken>().HasIndex(token => token.Hash);
        builder.Entity<PersonalToken>().HasIndex(token => new { token.UserId, token.Name }).IsUnique();

        // Removing a row must never take recordings with it.
        var protectedTables = new[]
        {
            typeof(Subject),
            typeof(Session),
            typeof(Rig),
            typeof(SavedProtocol),
            typeof(StudyMedia),
        };
        foreach (var key in protectedTables.SelectMany(type => builder.Entity(type).Metadata.GetForeignKeys()))
        {
            key.DeleteBehavior = DeleteBehavior.Restrict;
        }
    }

    /// <summary>Marks the times that are read as UTC, since SQLite does not store their kind.</summary>
    private sealed class UtcConverter()
        : ValueConverter<DateTime, DateTime>(time => time, time => DateTime.SpecifyKind(time, DateTimeKind.Utc));
}
