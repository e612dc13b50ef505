namespace FdDas.Paper.Literal;

/// <summary>
/// How far exact SCA can ever move from a binary start that has a policy, without solving a step. A step's objective is
/// U_TP + φ Σ s (1 − s) + φ ‖s − s⁽ⁱ⁾‖², and never exceeds the start's power. So each s_l, at a distance d from its
/// start before a step and d′ after it, obeys d′ (1 − 2d) + d² ≤ Δ, where Δ = (start's power − least U_TP over D)/φ. If
/// Δ &lt; ¼, then d ≤ r implies d′ ≤ r for the smaller root r of r (1 − r) = Δ.
/// </summary>
internal static class Confinement
{
    /// <summary>The radius r, which is below ½; none where the penalty is too small for the argument.</summary>
    public static Option<double> Radius(double startPower, double boundOverD, double penalty)
    {
        var room = (startPower - boundOverD) / penalty;
        return room < 0.25 ? 0.5 - Math.Sqrt(0.25 - Math.Max(0, room)) : None;
    }
}
