using MixedFem.Petsc;
using MixedFem.Petsc.Worker;

string folder = AppContext.BaseDirectory;
try
{
    var settings = Settings.Read(Protocol.SettingsFile(folder));
    Petsc.Start(settings);
    var team = new Team(folder, settings.Processes);

    LocalSystem? system = null;
    for (int step = 0; team.AwaitRequest(step) is { } request; step++)
    {
        using (request)
        {
            if (system is null)
                system = new LocalSystem(request);
            else
                system.Solve(request, Protocol.AnswerFile(folder, step, team.Rank));
        }
    }

    system?.Destroy();
    Petsc.Check(Petsc.PetscFinalize());
    return 0;
}
catch (Exception failure) when (failure is WorkerException or IOException)
{
    string cure = failure is IOException ? $" {Protocol.FolderCure}" : "";
    Team.Abandon(failure.Message + cure);
    return 1;
}
