using NirsLab.Protocols.Design;

namespace NirsLab.Web.Features.Protocols.Designer;

/// <summary>Edits one step of a block: trials, a rest, an instruction page, a break or a rating.</summary>
public sealed partial class StepEditor
{
    private Task SetSelfPacedAsync(InstructionStep instruction, bool isSelfPaced) =>
        ChangeAsync(instruction with { Seconds = isSelfPaced ? null : Starters.TimedPageSeconds });
}
