using FdDas.Numerics;

namespace FdDas.Goals.Targets;

/// <summary>A set of users, numbered downlink first.</summary>
internal readonly record struct UserSet(UInt128 Bits)
{
    public int Count => (int)UInt128.PopCount(Bits);

    public IEnumerable<int> Members => Enumerable.Range(0, Scenario.MaxUsers).Where(Has);

    /// <summary>The users from 0 to count − 1.</summary>
    public static UserSet First(int count) => new(count == 0 ? 0 : UInt128.MaxValue >> (Scenario.MaxUsers - count));

    public bool Has(int user) => ((Bits >> user) & 1) == 1;

    public UserSet With(int user) => new(Bits | (UInt128.One << user));

    public UserSet Without(int user) => new(Bits & ~(UInt128.One << user));

    public UserSet Without(UserSet others) => new(Bits & ~others.Bits);
}

/// <summary>Users who cannot be served together.</summary>
/// <param name="Users">They rule out each set that holds them all.</param>
/// <param name="Rescuers">Unless it also holds one of these, as when another uplink user turns ZF's receivers.</param>
internal readonly record struct Conflict(UserSet Users, UserSet Rescuers = default)
{
    public bool RulesOut(UserSet set) => (Users.Bits & ~set.Bits) == 0 && (Rescuers.Bits & set.Bits) == 0;
}

/// <summary>The sets of users that known conflicts leave.</summary>
internal static class Conflicts
{
    /// <summary>
    /// A set of this size that no conflict rules out, given that there is no larger one; none if there is none, or the
    /// deadline passes.
    /// </summary>
    public static Option<UserSet> Unrefuted(IReadOnlyList<Conflict> conflicts, UserSet all, int size, Deadline deadline)
    {
        // One user of a conflict must go. Those tried before it stay, so that no set is met twice.
        Option<UserSet> Within(UserSet set, UserSet staying)
        {
            UserSet? fewest = null;
            foreach (var conflict in conflicts)
            {
                if (conflict.RulesOut(set) && conflict.Users.Without(staying) is var free && !(fewest?.Count <= free.Count))
                    fewest = free;
            }

            if (fewest is not { } choices)
                return set;
            foreach (var user in choices.Members.TakeWhile(_ => set.Count > size && !deadline.HasPassed))
            {
                if (Within(set.Without(user), staying) is { IsSome: true } found)
                    return found;
                staying = staying.With(user);
            }

            return None;
        }

        return Within(all, default);
    }
}
