namespace FdDas.Numerics;

/// <summary>
/// The tolerances of the solvers, with their reasons. All are relative unless they name a unit.
/// Only the margins decide whether a bound is true; the others decide how tight it is, and how quickly it is found.
/// </summary>
internal static partial class Tolerances
{
    /// <summary>The spacing of doubles near 1.</summary>
    public const double Ulp = 2.220446049250313e-16;

    /// <summary>What is given up so that rounding cannot make a bound false or a policy infeasible.</summary>
    public static class Margin
    {
        /// <summary>Covers one sum over at most 128 users, with no cancellation.</summary>
        public const double SumOverUsers = 1e-13;

        /// <summary>Covers one sum over at most 1,024 antennas, with no cancellation.</summary>
        public const double SumOverAntennas = 1e-12;

        /// <summary>Of the sizes of a cut's terms. Covers the cut itself, and every sum of its slopes.</summary>
        public const double Cut = 1e-11;

        /// <summary>
        /// Eases the uplink's targets by more than rounding moves its gains, so a refusal is a proof.
        /// </summary>
        public const double UplinkTargets = 1e-11;

        /// <summary>The same for the screen, whose sums may have lost <see cref="MostCancellation"/>.</summary>
        public const double ScreenTargets = 1e-8;

        /// <summary>A sum of squares that a subtraction has shrunk by more than this factor gives no bound.</summary>
        public const double MostCancellation = 1e4;

        /// <summary>ε in |x − δ|² ≥ (1 − ε)|x|² − δ²/ε, by which the screen shades an overlap x with error δ.</summary>
        public const double ScreenOverlap = 1e-9;

        /// <summary>Beyond this estimated error, first-order estimates mean nothing, and no bound is drawn.</summary>
        public const double MostInverseError = 0.1;

        /// <summary>The same for the screen, which inverts Gram matrices and so squares their condition.</summary>
        public const double MostScreenError = 1e-2;

        /// <summary>
        /// Added to G as a share of the size of G's terms. That keeps G's condition below about 10⁹, and absorbs every
        /// error of double precision in r and G.
        /// </summary>
        public const double Leak = 1e-6;

        /// <summary>
        /// A cut's beams are scaled only where no user's signal is more than this many times its excess over the
        /// interference. That bounds the condition of the matrix that couples their scales.
        /// </summary>
        public const double MostCoupling = 1e3;

        /// <summary>
        /// Where a cut is fitted to a selection in single precision, this share of the size of a quantity's terms in
        /// double precision counts as one more term. That absorbs their errors, and underflow.
        /// </summary>
        public const double Refit = 1e-3;

        /// <summary>r and G are modelled only between this and its inverse, so that no product overflows.</summary>
        public const double LeakRange = 1e-50;

        /// <summary>The same for the limits of the lifted relaxation.</summary>
        public const double LiftedRange = 1e-40;

        /// <summary>How far a bound must pass the most that the caps allow, to prove infeasibility.</summary>
        public const double Ceiling = 1e-9;

        /// <summary>The error of a sum of this many terms, as a share of the sum of their sizes.</summary>
        [MethodImpl(Inline)]
        public static double OfSum(int terms) => Ulp * (terms + 4);

        /// <summary>The same in single precision, with room for the sums of a branch's bound that follow it.</summary>
        [MethodImpl(Inline)]
        public static float OfFloatSum(int terms) => (terms + 100) * (1f / (1 << 24));

        /// <summary>Backward error of forming a Gram matrix and inverting it, relative to its diagonal.</summary>
        [MethodImpl(Inline)]
        public static double OfGram(int length, int size) => Ulp * size * (length + (4 * size));

        /// <summary>Backward error of a QR factorisation, relative to each column's norm.</summary>
        [MethodImpl(Inline)]
        public static double OfQr(int columns) => 8 * Ulp * Math.Sqrt(columns);
    }

    /// <summary>The fixed point of one selection, and the prices of its caps.</summary>
    public static class Dual
    {
        /// <summary>The last Newton step of an exact solve: a tenth of <see cref="Caps"/>.</summary>
        public const double Exact = 1e-9;

        /// <summary>The last Newton step in the relaxation, whose cut loses only its square.</summary>
        public const double Relaxed = 1e-4;

        /// <summary>After a few steps this small, only rounding keeps the iteration from its tolerance.</summary>
        public const double Near = 1e-5;

        /// <summary>Newton aims this far below I(y), so that its limit passes y ≤ I(y) in spite of rounding.</summary>
        public const double Undershoot = 2e-11;

        /// <summary>Keeps a shifted matrix from being singular.</summary>
        public const double Shift = 1e-9;

        /// <summary>A column whose squared norm fell by this factor is orthogonalised a second time.</summary>
        public const double Reorthogonalise = 1e7;

        /// <summary>Excess over a cap, and duality gap, at which the prices are settled.</summary>
        public const double Caps = 1e-8;

        /// <summary>The excess over a cap that a policy may keep: a tenth of what the final check allows.</summary>
        public const double PolicyCaps = 1e-7;

        /// <summary>
        /// What that excess may save below the selection's bound: a twentieth of what the check allows.
        /// </summary>
        public const double Undercut = 5e-7;

        /// <summary>
        /// A zero weight gets a tiny price as a multiplier of its cap. Together they cost this share.
        /// </summary>
        public const double PriceFloor = 1e-8;

        /// <summary>Where such prices are too uneven for accurate beams, they start this many times higher.</summary>
        public const double PriceHeadroom = 1e7;

        /// <summary>A price this close to its floor is put on it.</summary>
        public const double OnFloor = 1e-12;

        /// <summary>Keeps the Newton system of the prices definite.</summary>
        public const double PriceDamping = 1e-9;

        /// <summary>Changes of the dual below this may be rounding.</summary>
        public const double Noise = 1e-7;

        /// <summary>A step of the prices that is shorter than this is given up.</summary>
        public const double ShortestStep = 1e-6;

        /// <summary>Without caps an infeasible dual rises for ever. It is left at this multiple of its start.</summary>
        public const double BeyondUse = 1e20;

        /// <summary>Without a cutoff, the screen stops when its bounds rise by less than this.</summary>
        public const double ScreenRise = 1e-4;

        /// <summary>Stands in for a multiplier of zero, whose inverse is needed.</summary>
        public const double LeastMultiplier = 1e-200;
    }

    /// <summary>The minimisation of the relaxation. Powers are in units of the problem's power scale.</summary>
    public static class Relaxing
    {
        /// <summary>The descent left at the root and in SCA: well within the default gap.</summary>
        public const double Root = 1e-4;

        /// <summary>The descent left at a node, where a split gains more than further steps.</summary>
        public const double Node = 1e-3;

        /// <summary>Keeps the Newton system definite where F is flat.</summary>
        public const double Damping = 1e-6;

        /// <summary>The same for a side constraint's slack, as a share of its stiffness.</summary>
        public const double SlackDamping = 1e-12;

        /// <summary>A side constraint missed by fewer average antennas than this does not get stiffer.</summary>
        public const double SideResidual = 1e-3;

        /// <summary>A rise of the Lagrangian that may be due to the downlink's inexact multipliers.</summary>
        public const double Rise = 1e-7;

        /// <summary>Where E_j is below this share of the all-on gain, γ_j/E_j is continued by its tangent.</summary>
        public const double LeastGain = 1e-4;

        /// <summary>A rival heard with less than this share of its all-on gain is ignored.</summary>
        public const double SilentRival = 1e-12;

        /// <summary>Keeps A_j above zero in the joint constraint, in average antennas.</summary>
        public const double LeastStrength = 1e-9;

        /// <summary>The Perron vector is settled when its eigenvalue moves less, in average antennas.</summary>
        public const double Eigenvalue = 1e-5;

        /// <summary>Inverse iteration shifts this far below the eigenvalue, so as not to be singular.</summary>
        public const double EigenvalueShift = 1e-7;

        /// <summary>With η = 0 a price must still be positive; the lowest costs the bound this much.</summary>
        public const double PriceFloor = 1e-7;

        /// <summary>A downlink that needs more than this counts as having no solution at that s.</summary>
        public const double BeyondUse = 1e12;

        /// <summary>Taken off a gain constraint, in average antennas, before a MILP solver sees it.</summary>
        public const double GainCut = 1e-9;
    }

    /// <summary>The box-constrained quadratic program, which gives directions and never bounds.</summary>
    public static class Quadratic
    {
        /// <summary>A variable stays on its bound while its gradient is below this share of its damping.</summary>
        public const double Pull = 1e-3;

        /// <summary>The least pivot, as a share of the diagonal: below it a pivot is rounding.</summary>
        public const double Pivot = 1e-13;
    }

    /// <summary>SCA, the tree and the final status.</summary>
    public static class Searching
    {
        /// <summary>An s_l this close to 0 or 1 is binary.</summary>
        public const double Binary = 1e-6;

        /// <summary>SCA is at rest when no s_l moves further.</summary>
        public const double AtRest = 1e-4;

        /// <summary>
        /// Nodes close at this share of the gap. The rest is kept for the leaves' and proofs' margins.
        /// </summary>
        public const double GapShare = 0.9;

        /// <summary>A finished search whose bound is this close to its power has met no numerical trouble.</summary>
        public const double Settled = 1e-6;

        /// <summary>A policy may miss its constraints by 10⁻⁶, and so undercut a true bound by about as much.</summary>
        public const double BoundAbovePolicy = 1e-5;

        /// <summary>Of N·P_idle. A cut counts circuits by differences, which need not come to exactly zero.</summary>
        public const double Circuits = 1e-14;
    }

    /// <summary>What a proof gives away, so that it holds with no tolerance at all.</summary>
    public static class Proving
    {
        /// <summary>Off the claimed bound: the verifier finds other multipliers, and rounds otherwise.</summary>
        public const double Claim = 2e-6;

        /// <summary>What a margin may add to the policy's power, so that the default gap still holds.</summary>
        public const double Premium = 4e-6;

        /// <summary>
        /// Those two together leave a verified gap, which a study therefore need not have below this.
        /// </summary>
        public const double NarrowestGap = 1e-5;

        /// <summary>
        /// By which targets are raised and caps lowered, in the order tried. The first is more than the solver may pass
        /// a cap by. Smaller ones suit a network at the edge of feasibility, and larger ones one that rounds badly.
        /// </summary>
        public static ReadOnlySpan<double> Margins => [2e-7, 2e-8, 2e-9, 2e-6, 2e-5];

        /// <summary>By which a proof's policy meets each constraint, so that the verifier's rounding leaves no doubt.</summary>
        public const double Slack = 1e-10;

        /// <summary>A limit on the total power is searched as if it were this much higher.</summary>
        public const double Limit = 1e-8;

        /// <summary>A margin's claim is above its bound by this share of the gap, and by at least so many dB.</summary>
        public const double MarginShare = 0.025, LeastMargin = 1e-5;

        /// <summary>A rate's boxes are closed this share of the gap above its bound, and at least this share of it. The claim is twice as far.</summary>
        public const double RateShare = 0.002, LeastRate = 1e-6;
    }
}
