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

/// <summary>Everything in a data folder as this version reads it.</summary>
internal static class LabContents
{
    public static async Task<JsonNode> ReadAsync(LabFolder folder)
    {
        await using var catalog = folder.OpenCatalog();
        var store = new SessionStore(folder);
        return JsonSerializer.SerializeToNode(
            new
            {
                Users = await catalog
                    .Users.OrderBy(user => user.UserName)
                    .Select(user => new
                    {
                        user.UserName,
                        user.Role,
                        user.IsDisabled,
                    })
                    .ToListAsync(),
                Studies = await catalog
                    .Studies.OrderBy(study => study.Id)
                    .Select(study => new
                    {
                        study.Name,
                        study.IsBlinded,
                        Members = study.Members.Select(user => user.UserName).OrderBy(name => name).ToList(),
                    })
                    .ToListAsync(),
                Subjects = await RowsAsync(catalog.Subjects.OrderBy(row => row.Id)),
                Settings = await RowsAsync(catalog.Settings),
                Tokens = await RowsAsync(catalog.Tokens.OrderBy(row => row.Id)),
                Audit = await RowsAsync(catalog.AuditEntries.OrderBy(row => row.Id)),
                Annotations = await RowsAsync(catalog.Annotations.OrderBy(row => row.Id)),
                Allocations = await RowsAsync(catalog.Allocations.OrderBy(row => row.SubjectId)),
                Participants = await RowsAsync(
                    catalog.Participants.OrderBy(row => row.FamilyId).ThenBy(row => row.Number)
                ),
                Erased = await RowsAsync(catalog.ErasedSessions.OrderBy(row => row.Id)),
                Media = (await RowsAsync(catalog.Media.OrderBy(row => row.Hash))).Select(media => new
                {
                    media.ContentType,
                    Sum = Sum<byte>(File.ReadAllBytes(folder.MediaPath(media.Hash))),
                }),
                Rigs = (await RowsAsync(catalog.Rigs.OrderBy(row => row.Id))).Select(rig => new
                {
                    rig.Name,
                    rig.MontageId,
                    rig.PipelineName,
                    rig.ScreenTokenHash,
                    Devices = rig.Devices(),
                }),
                Montages = (await RowsAsync(catalog.Montages.OrderBy(row => row.Id))).Select(saved => new
                {
                    saved.Name,
                    Layout = saved.Layout(),
                }),
                Pipelines = (await RowsAsync(catalog.Pipelines.OrderBy(row => row.Id))).Select(saved => new
                {
                    saved.Version,
                    Design = saved.Design(),
                }),
                Protocols = (await RowsAsync(catalog.Protocols.OrderBy(row => row.Id))).Select(saved => new
                {
                    saved.Version,
                    saved.IsUsed,
                    Design = saved.Design(),
                }),
                Decoders = (
                    await RowsAsync(catalog.Decoders.Include(row => row.TrainedOn).OrderBy(row => row.Id))
                ).Select(saved => new
                {
                    saved.Name,
                    Decoder = saved.Decoder(),
                    Validation = saved.Validation(),
                    Sessions = saved.TrainedOn.Select(session => session.Id),
                }),
                Sessions = (await RowsAsync(catalog.Sessions.OrderBy(row => row.Id))).Select(session =>
                    Read(store, session)
                ),
            },
            StoredJson.Options
        )!;
    }

    /// <summary>
    /// Where what was stored is not read as it was. A later version may add properties, but never lose or change one.
    /// </summary>
    public static IEnumerable<string> Losses(JsonNode? stored, JsonNode? read) =>
        (stored, read) switch
        {
            (JsonObject before, JsonObject now) => before.SelectMany(property =>
                Losses(property.Value, now[property.Key])
            ),
            (JsonArray before, JsonArray now) when before.Count == now.Count => before
                .Zip(now)
                .SelectMany(pair => Losses(pair.First, pair.Second)),
            _ => stored?.ToJsonString() == read?.ToJsonString() ? [] : [stored?.GetPath() ?? read!.GetPath()],
        };

    private static Task<List<T>> RowsAsync<T>(IQueryable<T> rows)
        where T : class => rows.AsNoTracking().ToListAsync();

    private static object Read(SessionStore store, Session session)
    {
        using var reader = store.Open(session);
        return new
        {
            Line = session,
            reader.Header,
            Events = reader.Events(),
            Quality = reader.Quality().Take(1).ToList(),
            Decisions = reader.Decisions().TakeLast(3).ToList(),
            Decoded = reader.DecoderDecisions().TakeLast(3).ToList(),
            Feedback = reader.Feedback().TakeLast(3).ToList(),
            Streams = reader
                .ReadRecording()
                .Streams.Select(stream => new
                {
                    Times = Sum<double>(stream.Samples.TimesSeconds),
                    Values = Sum<double>(stream.Samples.Values),
                })
                .ToList(),
        };
    }

    private static string Sum<T>(ReadOnlySpan<T> values)
        where T : struct => Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(values)));
}
