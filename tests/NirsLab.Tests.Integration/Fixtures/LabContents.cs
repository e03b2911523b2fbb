using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.EntityFrameworkCore;
using NirsLab.Lab.Rigs;
using NirsLab.Storage;
using NirsLab.Storage.Catalog;
using NirsLab.Storage.Sessions;

namespace NirsLab.Tests.Integration.Fixtures;

/// <summary>Reads everything in a data folder, as this version understands it.</summary>
internal static class LabContents
{
    public static async Task<JsonNode> ReadAsync(LabFolder folder)
    {
        await using var catalog = folder.OpenCatalog();
        var store = new SessionStore(folder);
        var users = await catalog
            .Users.OrderBy(user => user.UserName)
            .Select(user => new
            {
                user.UserName,
                user.Role,
                user.IsDisabled,
            })
            .ToListAsync();
        var studies = await catalog
            .Studies.OrderBy(study => study.Id)
            .Select(study => new
            {
                study.Name,
                study.IsBlinded,
                Members = study.Members.Select(user => user.UserName).OrderBy(name => name).ToList(),
            })
            .ToListAsync();
        var mediaFiles = await RowsAsync(catalog.Media.OrderBy(row => row.Hash));
        var rigs = await RowsAsync(catalog.Rigs.OrderBy(row => row.Id));
        var montages = await RowsAsync(catalog.Montages.OrderBy(row => row.Id));
        var pipelines = await RowsAsync(catalog.Pipelines.OrderBy(row => row.Id));
        var protocols = await RowsAsync(catalog.Protocols.OrderBy(row => row.Id));
        var sessions = await RowsAsync(catalog.Sessions.OrderBy(row => row.Id));
        var decoders = await RowsAsync(catalog.Decoders.Include(row => row.TrainedOn).OrderBy(row => row.Id));

        var contents = new
        {
            Users = users,
            Studies = studies,
            Subjects = await RowsAsync(catalog.Subjects.OrderBy(row => row.Id)),
            Settings = await RowsAsync(catalog.Settings),
            Tokens = await RowsAsync(catalog.Tokens.OrderBy(row => row.Id)),
            // Opening a folder with a crashed session adds an entry, which was not stored in it.
            Audit = await RowsAsync(
                catalog.AuditEntries.Where(row => !row.What.EndsWith("after a crash")).OrderBy(row => row.Id)
            ),
            Annotations = await RowsAsync(catalog.Annotations.OrderBy(row => row.Id)),
            Allocations = await RowsAsync(catalog.Allocations.OrderBy(row => row.SubjectId)),
            Participants = await RowsAsync(catalog.Participants.OrderBy(row => row.FamilyId).ThenBy(row => row.Number)),
            Erased = await RowsAsync(catalog.ErasedSessions.OrderBy(row => row.Id)),
            Media = mediaFiles.Select(media => new
            {
                media.ContentType,
                Sum = Checksum<byte>(File.ReadAllBytes(folder.MediaPath(media.Hash))),
            }),
            Rigs = rigs.Select(rig => new
            {
                rig.Name,
                rig.MontageId,
                rig.PipelineName,
                rig.ScreenTokenHash,
                Devices = rig.Devices(),
            }),
            Montages = montages.Select(saved => new { saved.Name, Layout = saved.Layout() }),
            Pipelines = pipelines.Select(saved => new { saved.Version, Design = saved.Design() }),
            Protocols = protocols.Select(saved => new
            {
                saved.Version,
                saved.IsUsed,
                Design = saved.Design(),
            }),
            Decoders = decoders.Select(saved => new
            {
                saved.Name,
                Decoder = saved.Decoder(),
                Validation = saved.Validation(),
                Sessions = saved.TrainedOn.Select(session => session.Id),
            }),
            Sessions = sessions.Select(session => Read(store, session)),
        };
        return JsonSerializer.SerializeToNode(contents, StoredJson.Options)!;
    }

    /// <summary>
    /// Returns the JSON paths of the stored values that now read differently. A later version may add properties, but
    /// may never lose or change one.
    /// </summary>
    public static IEnumerable<string> Losses(JsonNode? stored, JsonNode? read)
    {
        if (stored is JsonObject storedObject && read is JsonObject readObject)
        {
            return storedObject.SelectMany(property => Losses(property.Value, readObject[property.Key]));
        }

        if (stored is JsonArray storedArray && read is JsonArray readArray && storedArray.Count == readArray.Count)
        {
            return storedArray.Zip(readArray).SelectMany(pair => Losses(pair.First, pair.Second));
        }

        if (stored?.ToJsonString() == read?.ToJsonString())
        {
            return [];
        }

        return [stored?.GetPath() ?? read!.GetPath()];
    }

    private static Task<List<T>> RowsAsync<T>(IQueryable<T> rows)
        where T : class => rows.AsNoTracking().ToListAsync();

    private static object Read(SessionStore store, Session session)
    {
        using var reader = store.Open(session);
        var streams = reader
            .ReadRecording()
            .Streams.Select(stream => new
            {
                Times = Checksum<double>(stream.Samples.TimesSeconds),
                Values = Checksum<double>(stream.Samples.Values),
            })
            .ToList();
        return new
        {
            Line = session,
            reader.Header,
            Events = reader.Events(),
            Quality = reader.Quality().Take(1).ToList(),
            Decisions = reader.Decisions().TakeLast(3).ToList(),
            Decoded = reader.DecoderDecisions().TakeLast(3).ToList(),
            Feedback = reader.Feedback().TakeLast(3).ToList(),
            Streams = streams,
        };
    }

    private static string Checksum<T>(ReadOnlySpan<T> values)
        where T : struct => Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(values)));
}
