namespace NirsLab.Devices.Demodulation;

/// <summary>Names one wavelength of one source, and the slot in which it shines.</summary>
/// <param name="Slot">Its carrier, time slot or code shift, from 0.</param>
public sealed record Light(int Source, double WavelengthNm, int Slot);
