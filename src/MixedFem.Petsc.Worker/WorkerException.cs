namespace MixedFem.Petsc.Worker;

/// <summary>A failure whose message, with its cause and cure, is meant for the user.</summary>
internal sealed class WorkerException(string message) : Exception(message);
