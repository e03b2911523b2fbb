using NirsLab.Signal.Optics;

namespace NirsLab.Tests.Unit.Signal;

/// <summary>Checks the table of hemoglobin's extinction coefficients.</summary>
public class ExtinctionTests
{
    [Theory]
    [InlineData(600, 3200, 14677.2)]
    [InlineData(760, 586, 1548.52)]
    [InlineData(880, 1154, 726.44)]
    [InlineData(1000, 1024, 206.784)]
    [InlineData(600.5, 3066, 14413.5)]
    public void Gives_the_table_and_straight_lines_between_its_rows(double wavelengthNm, double hbo, double hbr)
    {
        Assert.Equal(hbo, Extinction.At(wavelengthNm).Hbo, 1e-9);
        Assert.Equal(hbr, Extinction.At(wavelengthNm).Hbr, 1e-9);
    }

    [Theory]
    [InlineData(599.9)]
    [InlineData(1000.1)]
    [InlineData(double.NaN)]
    public void Refuses_a_wavelength_outside_the_table(double wavelengthNm) =>
        Assert.Contains("600 to 1000 nm", Assert.Throws<InputException>(() => Extinction.At(wavelengthNm)).Message);
}
