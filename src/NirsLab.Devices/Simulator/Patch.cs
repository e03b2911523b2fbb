namespace NirsLab.Devices.Simulator;

/// <summary>Names the parts of the simulated head whose light paths share their slow fluctuations.</summary>
internal enum Patch
{
    LeftMotor,
    RightMotor,
    Vertex,
    Prefrontal,
}
