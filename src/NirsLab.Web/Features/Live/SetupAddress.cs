using System.Globalization;
using Microsoft.AspNetCore.Components;
using NirsLab.Web.Components;

namespace NirsLab.Web.Features.Live;

/// <summary>
/// Keeps the chosen protocol and seed in the rig page's address, so that a reload does not forget them.
/// </summary>
internal static class SetupAddress
{
    private const string ProtocolKey = "protocol";
    private const string SeedKey = "seed";
    private const string NoProtocol = "none";

    public static void Keep(NavigationManager navigation, SetupChoices choices)
    {
        var protocol = choices.Protocol?.FamilyId.ToString() ?? NoProtocol;
        navigation.Choose((ProtocolKey, protocol), (SeedKey, choices.Seed));
    }

    public static void Restore(NavigationManager navigation, SetupChoices choices)
    {
        var protocol = navigation.QueryValue(ProtocolKey);
        if (protocol == NoProtocol)
        {
            choices.ProtocolId = null;
        }
        else if (Guid.TryParse(protocol, out var familyId))
        {
            choices.ChooseProtocolOf(familyId);
        }

        if (int.TryParse(navigation.QueryValue(SeedKey), CultureInfo.InvariantCulture, out var seed))
        {
            choices.Seed = seed;
        }
    }
}
