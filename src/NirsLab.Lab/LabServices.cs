using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Logging;
using NirsLab.Acquisition;
using NirsLab.Lab.Accounts;
using NirsLab.Lab.Administration;
using NirsLab.Lab.Audit;
using NirsLab.Lab.Decoders;
using NirsLab.Lab.Demo;
using NirsLab.Lab.Detectors;
using NirsLab.Lab.Feedback;
using NirsLab.Lab.Imports;
using NirsLab.Lab.Jobs;
using NirsLab.Lab.Live;
using NirsLab.Lab.Logging;
using NirsLab.Lab.Montages;
using NirsLab.Lab.Pipelines;
using NirsLab.Lab.Protocols;
using NirsLab.Lab.Review;
using NirsLab.Lab.Rigs;
using NirsLab.Lab.Screens;
using NirsLab.Lab.Sessions;
using NirsLab.Lab.Studies;
using NirsLab.Lab.Subjects;
using NirsLab.Lab.Tokens;
using NirsLab.Storage.Sessions;

namespace NirsLab.Lab;

/// <summary>Registers the services through which pages, hubs, the API and the verbs act on a lab.</summary>
public static class LabServices
{
    public static IServiceCollection AddLab(this IServiceCollection services, LabFolder folder)
    {
        services.AddSingleton(folder);
        services.TryAddSingleton(TimeProvider.System);
        services.AddSingleton<ILoggerProvider>(_ => LabLog.Open(folder));
        services.AddSingleton<FaultLog>();
        services.AddSingleton<JobRunner>();
        services.AddSingleton<SessionStore>();

        services.AddSingleton<AcquisitionService>();
        services.AddHostedService(provider => provider.GetRequiredService<AcquisitionService>());
        services.AddHostedService<DiskWatch>();
        services.AddSingleton<DataCheckService>();
        services.AddHostedService<UnfinishedWithdrawals>();
        services.AddSingleton<BackupService>();
        services.AddHostedService(provider => provider.GetRequiredService<BackupService>());

        services.AddSingleton<AccountService>();
        services.AddSingleton<ArmService>();
        services.AddSingleton<AuditService>();
        services.AddSingleton<DecoderService>();
        services.AddSingleton<DemoLab>();
        services.AddSingleton<DetectorService>();
        services.AddSingleton<EventTables>();
        services.AddSingleton<FeedbackService>();
        services.AddSingleton<FirstAdministrator>();
        services.AddSingleton<ImportService>();
        services.AddSingleton<LabAccess>();
        services.AddSingleton<LabSettingsService>();
        services.AddSingleton<LiveAudit>();
        services.AddSingleton<LivePlanner>();
        services.AddSingleton<LiveService>();
        services.AddSingleton<MediaStore>();
        services.AddSingleton<MontageService>();
        services.AddSingleton<OpenConnections>();
        services.AddSingleton<PipelineService>();
        services.AddSingleton<ProtocolExchange>();
        services.AddSingleton<ProtocolService>();
        services.AddSingleton<RefusalLog>();
        services.AddSingleton<ReviewService>();
        services.AddSingleton<RigChanges>();
        services.AddSingleton<RigService>();
        services.AddSingleton<ScreenPairing>();
        services.AddSingleton<SessionService>();
        services.AddSingleton<SignInService>();
        services.AddSingleton<StagePreviewService>();
        services.AddSingleton<StudyExport>();
        services.AddSingleton<StudyResultsService>();
        services.AddSingleton<StudyService>();
        services.AddSingleton<SubjectLists>();
        services.AddSingleton<SubjectService>();
        services.AddSingleton<TokenService>();
        services.AddSingleton<UnattendedRecording>();
        services.AddSingleton<WithdrawalService>();
        return services;
    }
}
