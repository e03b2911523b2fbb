using NirsLab.Protocols.Files;
using NirsLab.Web.Cli;

namespace NirsLab.Web.Features.Protocols;

/// <summary>Carries a protocol with its media to another study, or to and from a file.</summary>
internal sealed class ProtocolExchange(LabFolder folder, ProtocolService protocols, MediaStore media)
{
    public async Task<SavedProtocol> DuplicateAsync(Caller caller, int id, int studyId, string name)
    {
        var design = (await protocols.GetAsync(caller, id)).Design();
        return await protocols.CreateAsync(caller, studyId, design with { Name = name }, await media.ReadAsync(design));
    }

    /// <summary>Always as a new protocol, under a numbered name if its own is taken.</summary>
    public async Task<SavedProtocol> ImportAsync(Caller caller, int studyId, string fileName, byte[] content)
    {
        caller.RequireOperator();
        var file = await Task.Run(() => ProtocolFile.Read(fileName, content));
        var taken = (await protocols.ListAsync(caller))
            .Where(saved => saved.StudyId == studyId)
            .Select(saved => saved.Name);
        return await protocols.CreateAsync(
            caller,
            studyId,
            file.Design with
            {
                Name = FreeName.From(file.Design.Name, taken),
            },
            file.Media
        );
    }

    public async Task<(string FileName, byte[] Content)> ExportAsync(Caller caller, int id)
    {
        var saved = await protocols.GetAsync(caller, id);
        var design = saved.Design();
        await folder.AuditAsync(
            caller,
            AuditAction.Exported,
            saved.StudyId,
            $"Protocol {saved.Name}, version {saved.Version}"
        );
        var stem = string.Concat(
                saved.Name.Select(letter => char.IsLetterOrDigit(letter) || letter == '_' ? letter : '-')
            )
            .Trim('-');
        return (
            $"{(stem.Length > 0 ? stem : "protocol")}-v{saved.Version}.json",
            new ProtocolFile(design, await media.ReadAsync(design)).ToBytes()
        );
    }
}
