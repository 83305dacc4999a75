namespace MixedFem;

/// <summary>Why a run stopped.</summary>
public enum StopReason
{
    /// <summary>It has not stopped: this is a report of progress.</summary>
    Running,

    /// <summary>The relative estimate reached the tolerance.</summary>
    Tolerance,

    /// <summary>The next mesh would have had too many unknowns.</summary>
    MaxUnknowns,

    /// <summary>It has taken as many steps as were allowed.</summary>
    MaxSteps,

    /// <summary>The time was up.</summary>
    TimeLimit,

    /// <summary>It was cancelled.</summary>
    Cancelled,

    /// <summary>The estimate is down to rounding, or no cell was marked.</summary>
    NothingToRefine,

    /// <summary>A study has solved on all its meshes.</summary>
    Completed,

    /// <summary>
    /// The next step was out of reach of the memory or of double precision.
    /// <see cref="Run.Failure"/> says how.
    /// </summary>
    Failed,
}
