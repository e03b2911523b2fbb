namespace NirsLab.Signal;

/// <summary>What a stage does for an analysis. Reports and statistics ask for the role, never for the type.</summary>
public enum StageRole
{
    /// <summary>The stage has none of the roles below.</summary>
    Other,

    /// <summary>
    /// The stage removes frequencies. The general linear model and the spectra leave such stages out.
    /// </summary>
    Filter,

    /// <summary>The stage corrects motion artifacts.</summary>
    Motion,

    /// <summary>The stage removes the scalp's signal from the long pairs.</summary>
    Scalp,

    /// <summary>
    /// The stage turns intensity into optical density, or optical density into hemoglobin. It is skipped for data that
    /// have been converted already.
    /// </summary>
    Conversion,
}
