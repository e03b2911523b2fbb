namespace NirsLab.Devices.Simulator;

/// <summary>Says where on the cortex each task acts.</summary>
internal static class CorticalMap
{
    private const double SameSideShare = 0.25;
    private const double ImaginedShare = 0.4;
    private const double CoreRadiusMm = 15;
    private const double FalloffMm = 22;
    private const double VertexToTongueMm = 0.6 * Head.VertexToEarMm;

    /// <summary>Returns the share of a full response that a path sees. Short paths do not reach the brain.</summary>
    public static double Share(SubjectTask task, LightPath path) => path.IsShort ? 0 : Share(task, path.MidpointMm);

    public static double Share(SubjectTask task, Point3 positionMm)
    {
        var strength = task.Effort * (task.Imagined ? ImaginedShare : 1);
        var shares = Foci(task.Activity).Select(focus => focus.Share * Nearness(focus.CentreMm, positionMm));
        return strength * shares.DefaultIfEmpty().Max();
    }

    /// <summary>Returns 1 within a focus's core, falling off as a Gaussian beyond it.</summary>
    private static double Nearness(Point3 centreMm, Point3 positionMm)
    {
        var beyondCore = Math.Max(0, centreMm.DistanceTo(positionMm) - CoreRadiusMm) / FalloffMm;
        return Math.Exp(-beyondCore * beyondCore / 2);
    }

    /// <summary>
    /// Returns the centres of the areas that an activity excites, each with its share of a full response.
    /// </summary>
    private static (Point3 CentreMm, double Share)[] Foci(Activity activity)
    {
        var c3 = Head.FromEarLine(-Head.VertexToHandMm, 0);
        var c4 = Head.FromEarLine(Head.VertexToHandMm, 0);
        return activity switch
        {
            Activity.LeftHand => [(c4, 1), (c3, SameSideShare)],
            Activity.RightHand => [(c3, 1), (c4, SameSideShare)],
            Activity.BothHands => [(c3, 1), (c4, 1)],

            // The foot area lies deep between the hemispheres.
            Activity.Feet => [(Head.FromEarLine(0, 0), 0.7)],
            Activity.Tongue =>
            [
                (Head.FromEarLine(-VertexToTongueMm, 0), 0.8),
                (Head.FromEarLine(VertexToTongueMm, 0), 0.8),
            ],
            Activity.Mental =>
            [
                (Head.FromMidline(Head.VertexToForeheadMm, -20), 1),
                (Head.FromMidline(Head.VertexToForeheadMm, 20), 0.8),
            ],
            _ => [],
        };
    }
}
