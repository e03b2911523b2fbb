using NirsLab.Web.Cli;

return await HangUp.RunAsync(hungUp => CommandLine.RunAsync(args, Console.Out, Console.Error, hungUp));
