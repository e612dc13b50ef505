using System.Reflection;
using System.Runtime.CompilerServices;

namespace FdDas.Studies;

/// <summary>Tells users' functions apart, where they go by one name.</summary>
internal static class OwnFunction
{
    /// <summary>Closures may refer to each other in a ring; beyond this depth they count as different.</summary>
    private const int DeepestClosure = 8;

    /// <summary>Whether both are the same code over equal captured values, as two calls of one factory give.</summary>
    public static bool IsSame(Delegate? one, Delegate? other) => IsSame(one, other, DeepestClosure);

    private static bool IsSame(object? one, object? other, int depth)
    {
        if (Equals(one, other))
            return true;
        if (one is null || other is null || depth == 0)
            return false;
        if (one is Delegate first && other is Delegate second)
            return first.Method == second.Method && IsSame(first.Target, second.Target, depth - 1);

        var type = one.GetType();
        return type == other.GetType()
            && type.IsDefined(typeof(CompilerGeneratedAttribute))
            && type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
                .All(field => IsSame(field.GetValue(one), field.GetValue(other), depth - 1));
    }
}
