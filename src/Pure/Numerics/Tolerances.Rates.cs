namespace FdDas.Numerics;

internal static partial class Tolerances
{
    /// <summary>The search for a rate or an efficiency. None of these enters a bound's validity.</summary>
    public static class Rates
    {
        /// <summary>Boxes are closed at this share of the gap that was asked for.</summary>
        public const double GapShare = 0.99;

        /// <summary>Links that flatter every policy are searched to this share of it.</summary>
        public const double PromiseShare = 0.5;

        /// <summary>No search aims closer than this, since rounding would keep it from ending.</summary>
        public const double NarrowestGap = 1e-6;

        /// <summary>A SINR that changes nothing, but still has a beam and a receiver.</summary>
        public const double Whisper = 1e-18;

        /// <summary>A term of the series for interference that is not worth adding.</summary>
        public const double Series = 1e-10;

        /// <summary>The share by which multipliers aim below their fixed point.</summary>
        public const double Undershoot = 1e-8;

        /// <summary>The charge for a limit that does not bind falls to this share of the weights.</summary>
        public const double LeastCharge = 1e-7;

        /// <summary>No charge rises above this many times that least.</summary>
        public const double ChargeRange = 1e12;

        /// <summary>No antenna's multiplier falls below this share of the dearest.</summary>
        public const double PriceSpread = 1e-9;

        /// <summary>Stands in for an efficiency or a spare power of zero, which would make a watt free or priceless.</summary>
        public const double LeastEfficiency = 1e-40;

        /// <summary>A factor or multiplier beyond this has diverged, and is not used.</summary>
        public const double MostFactor = 1e100;

        /// <summary>WMMSE ends once an iteration changes its value by this share.</summary>
        public const double Settled = 1e-6;
    }
}
