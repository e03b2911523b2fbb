namespace NirsLab.Signal;

/// <summary>Finds the place in a list of stages where a new one does its job.</summary>
public static class StagePlacement
{
    /// <summary>
    /// Returns the last place at which the stage gets its kind of data. A stage that removes something goes ahead of
    /// the filters, which would smear it.
    /// </summary>
    /// <param name="input">The kind of data that the first stage gets.</param>
    public static int PlaceFor(Stage stage, IReadOnlyList<Stage> stages, StreamKind input)
    {
        // A stage that takes even auxiliary signals is a general filter, which may follow any other stage.
        var isGeneral = stage.Takes.Contains(StreamKind.Aux);
        var best = stage.Takes.Contains(input) ? 0 : stages.Count;
        var data = input;
        foreach (var (index, previous) in stages.Index())
        {
            data = previous.Gives(data);
            if (stage.Takes.Contains(data) && (isGeneral || previous.KeepsLevel))
            {
                best = index + 1;
            }
        }

        return best;
    }
}
