namespace FdDas.Cli;

/// <summary>What scripts may rely on.</summary>
internal enum ExitCode
{
    Success = 0,

    /// <summary>A check failed, or an internal error.</summary>
    Failure = 1,

    /// <summary>Bad input, or an output that cannot be written.</summary>
    BadInput = 2,

    Infeasible = 3,

    /// <summary>No policy, or none below the cutoff, and no proof that there is none.</summary>
    Unknown = 4,

    /// <summary>It is proven that no policy costs less than the cutoff. A dearer one may exist.</summary>
    NoneBelowCutoff = 5,

    /// <summary>A study or a run of claims was stopped by Ctrl-C before it had an answer.</summary>
    Interrupted = 130,
}
