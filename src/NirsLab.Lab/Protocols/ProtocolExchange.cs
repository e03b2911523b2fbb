using NirsLab.Lab.Audit;
using NirsLab.Protocols.Files;

namespace NirsLab.Lab.Protocols;

/// <summary>Carries a protocol with its media to another study, or to and from a file.</summary>
public sealed class ProtocolExchange(LabFolder folder, ProtocolService protocols, MediaStore media)
{
    public async Task<SavedProtocol> DuplicateAsync(Caller caller, int id, int studyId, string name)
    {
        var original = await protocols.GetAsync(caller, id);
        var design = original.Design();
        var files = await media.ReadAsync(design);
        return await protocols.CreateAsync(caller, studyId, design with { Name = name }, files);
    }

    /// <summary>Adds an exported protocol as a new one, under a numbered name if its own is taken.</summary>
    public async Task<SavedProtocol> ImportAsync(Caller caller, int studyId, string fileName, byte[] content)
    {
        caller.RequireOperator();
        var file = await Task.Run(() => ProtocolFile.Read(fileName, content));
        var visible = await protocols.ListAsync(caller);
        var takenNames = visible.Where(saved => saved.StudyId == studyId).Select(saved => saved.Name);
        var design = file.Design with { Name = FreeName.From(file.Design.Name, takenNames) };
        return await protocols.CreateAsync(caller, studyId, design, file.Media);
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
        var file = new ProtocolFile(design, await media.ReadAsync(design));
        return (FileNameOf(saved), file.ToBytes());
    }

    private static string FileNameOf(SavedProtocol saved)
    {
        var letters = saved.Name.Select(letter => char.IsLetterOrDigit(letter) || letter == '_' ? letter : '-');
        var name = string.Concat(letters).Trim('-');
        var stem = name.Length > 0 ? name : "protocol";
        return $"{stem}-v{saved.Version}.json";
    }
}
