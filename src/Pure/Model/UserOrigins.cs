namespace FdDas;

/// <summary>Finds where the users of a changed list stood before, so that what belongs to them can follow.</summary>
internal static class UserOrigins
{
    /// <summary>
    /// Each user's earlier index: that of the same object, or else of the only user with that channel. Where that
    /// fails, a list of the same length has kept its order, and the origins of any other are unknown: null.
    /// </summary>
    public static int[]? Find<TUser>(Arr<TUser> before, Arr<TUser> after, Func<TUser, Arr<Complex>> channel)
        where TUser : class
    {
        int[] found = [.. after.AsEnumerable().Select(user => Origin(before, user, channel))];
        if (!found.Contains(-1) && found.Distinct().Count() == found.Length)
            return found;
        return after.Count == before.Count ? [.. Enumerable.Range(0, before.Count)] : null;
    }

    private static int Origin<TUser>(Arr<TUser> before, TUser user, Func<TUser, Arr<Complex>> channel)
        where TUser : class =>
        Only(before, other => ReferenceEquals(other, user))
        ?? Only(before, other => Enumerable.SequenceEqual(channel(other), channel(user)))
        ?? -1;

    private static int? Only<TUser>(Arr<TUser> users, Func<TUser, bool> matches) =>
        Enumerable.Range(0, users.Count).Where(i => matches(users[i])).ToArray() is [var one] ? one : null;
}
