namespace FdDas.Numerics;

internal static partial class Tolerances
{
    /// <summary>The weights with which ZF and MMSE null the other uplink users.</summary>
    public static class Nulling
    {
        /// <summary>A user with a smaller A_j is not nulled, since its weight could overflow.</summary>
        public const double LeastStrength = 1e-100;

        /// <summary>Of a Gram matrix with a unit diagonal. A smaller pivot is rounding.</summary>
        public const double LeastPivot = 1e-14;

        /// <summary>MMSE's gains are settled when they fall by less. Their own error is its square.</summary>
        public const double Settled = 1e-6;

        /// <summary>Below this E_j/A_j, rounding decides MMSE's further steps.</summary>
        public const double LeastShare = 1e-11;

        /// <summary>Of A_j A_r, added to the screen's |C_jr|² for its rounding.</summary>
        public const double Overlap = 1e-6;
    }

    /// <summary>The screen's bounds on both sides of a selection's power.</summary>
    public static class Enclosing
    {
        /// <summary>A margin: all that the screen shades off the uplink's targets and gains.</summary>
        public const double Shading = 1.2 * Margin.ScreenTargets;

        /// <summary>Of the transmit power. A wider enclosure goes to the exact solver.</summary>
        public const double Width = 5e-7;

        /// <summary>The last rise of an α_k.</summary>
        public const double Settled = 2e-9;

        /// <summary>The same, where only an uplink user's cap is in question.</summary>
        public const double Rough = 1e-3;
    }

    /// <summary>The linear programs of the lifted relaxation, with variables and rows scaled to 1.</summary>
    public static class Simplex
    {
        /// <summary>By how much a row may be broken, and as a share of the cost, a reduced cost.</summary>
        public const double Feasible = 1e-8;

        /// <summary>No smaller entry is a pivot.</summary>
        public const double Pivot = 1e-7;

        /// <summary>How far past the cutoff a solve goes, so that its bound still passes after the margins.</summary>
        public const double Overshoot = 1e-5;
    }

    /// <summary>One selection under MMSE.</summary>
    public static class Mmse
    {
        /// <summary>
        /// A policy counts on no finer null, in amplitude, so that the plain formulas can confirm it.
        /// </summary>
        public const double FinestNull = 2e-12;

        /// <summary>A margin: of the sizes of the bound's terms, for sums over all antennas and users.</summary>
        public const double Rounding = 1e-11;

        /// <summary>A margin: a squared norm below this may have underflowed, and is raised to it.</summary>
        public const double LeastNorm = 1e-280;

        /// <summary>The descent stops when a step would save less. The bound needs a small gradient.</summary>
        public const double Descent = 1e-10;

        /// <summary>What a policy may lose by staying inside the uplink's caps.</summary>
        public const double Caps = 4e-6;

        /// <summary>The most of a cap's room that is given up for that.</summary>
        public const double MostInside = 1e-2;

        /// <summary>What further conjugate gradients could add to the bound.</summary>
        public const double Bound = 1e-8;

        /// <summary>A gap at which no other start is tried: the default gap.</summary>
        public const double Closed = 1e-4;
    }
}
