using NirsLab.Devices.Simulator;

namespace NirsLab.Web.Features.Devices;

/// <summary>Edits the simulated subject, with the faults that an operator can practise on.</summary>
public sealed partial class SimulatorFields
{
    private Task AddFaultAsync()
    {
        var fault = new SimulatedFault(SimulatedFaultKind.Loose, "S1");
        return ChangeAsync(Value with { Faults = [.. Value.Faults, fault] });
    }

    private Task ReplaceFaultAsync(int index, SimulatedFault fault)
    {
        var faults = Value.Faults.ToList();
        faults[index] = fault;
        return ChangeAsync(Value with { Faults = faults });
    }

    private Task RemoveFaultAsync(int index)
    {
        var faults = Value.Faults.ToList();
        faults.RemoveAt(index);
        return ChangeAsync(Value with { Faults = faults });
    }
}
