namespace FdDas.Numerics;

internal static partial class Tolerances
{
    /// <summary>The semidefinite solver, and the beams and multipliers that are drawn from its answer.</summary>
    public static class Sdp
    {
        /// <summary>The relative residuals and gap at which a program counts as solved.</summary>
        public const double Solved = 1e-8;

        /// <summary>
        /// What is aimed for while steps still help, since beams and ranks are less accurate than the objective.
        /// </summary>
        public const double Aim = 1e-10;

        /// <summary>Above this the error need not fall from step to step.</summary>
        public const double FarFromEnd = 1e-3;

        /// <summary>A step shorter than this makes no progress.</summary>
        public const double ShortestStep = 1e-4;

        /// <summary>Every step centres by at least this, which keeps the iterate off the boundary.</summary>
        public const double LeastCentring = 1e-3;

        /// <summary>
        /// A pivot below this share of its diagonal entry is rounding noise; its unknown is left at zero.
        /// </summary>
        public const double LostPivot = 1e-15;

        /// <summary>The largest λ₂/λ₁ that counts as rank one.</summary>
        public const double RankOneRatio = 1e-5;

        /// <summary>Within this, the paper's principal eigenvectors count as no dearer than other beams.</summary>
        public const double SamePower = 1e-8;

        /// <summary>Covers the rounding in a user's limit.</summary>
        public const double LimitRounding = 1e-11;

        /// <summary>
        /// Stands in for a zero in D, relative to the other terms: a direction this faint is below what doubles
        /// resolve.
        /// </summary>
        public const double Faintest = 1e-26;

        /// <summary>A ray's value must pass this share of its income, or it may be rounding.</summary>
        public const double RayValue = 1e-10;

        /// <summary>An interior point leaves up to this share on a multiplier that should be zero.</summary>
        public const double Trace = 1e-7;

        /// <summary>A multiplier whose limit is below this share of it is set to zero.</summary>
        public const double Vanishing = 1e-9;

        /// <summary>By which multipliers are lowered, in turn, until they are dual feasible.</summary>
        public static double[] RepairMargins => [1e-10, 1e-9, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-2];
    }

    /// <summary>The paper's big-M problem.</summary>
    public static class Literal
    {
        /// <summary>
        /// How far an entry of s may move in a converged step, or lie from 0 or 1 and count as binary.
        /// </summary>
        public const double Resolution = 1e-6;

        /// <summary>The error up to which a step counts as solved exactly.</summary>
        public const double ExactStep = 1e-6;

        /// <summary>A subproblem solved less accurately than this gives no iterate.</summary>
        public const double UsableStep = 1e-4;

        /// <summary>
        /// A vector with less than this share of its power outside the span of the others lies in it.
        /// </summary>
        public const double Dependent = 1e-20;

        /// <summary>The rounding of the ends of a window of q or t.</summary>
        public const double WindowRounding = 1e-14;

        /// <summary>
        /// A free antenna is solved at this share of the highest price, and the bound is charged the difference.
        /// </summary>
        public const double LeastPriceShare = 1e-9;

        /// <summary>The share of the total power that an optimality cut gives up: a tenth of GBD's usual gap.</summary>
        public const double CutShortfall = 1e-5;

        /// <summary>
        /// Covers the cancellation in an eigenvalue of B or in a dual value, relative to the size of its parts.
        /// </summary>
        public const double CutRounding = 1e-13;

        /// <summary>The rounding error of a sum, relative to the sizes of its parts, with room to spare.</summary>
        public const double SumRounding = 1e-15;

        /// <summary>Covers the rounding in a beam's dual constraint.</summary>
        public const double BeamRounding = 1e-11;

        /// <summary>
        /// The unit of cost is at least this share of the steepest slope, to keep the program well scaled.
        /// </summary>
        public const double LeastCostUnit = 1e-3;

        /// <summary>SCA is said to mislead where its selection needs this much more than its objective.</summary>
        public const double Misleading = 1e-3;
    }

    /// <summary>Checks of other people's answers.</summary>
    public static class Checking
    {
        /// <summary>
        /// How far, relatively, a dual constraint may be missed; the multipliers are then shrunk until it holds.
        /// </summary>
        public const double DualConstraint = 1e-5;
    }
}
