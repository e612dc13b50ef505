using System.Numerics;
using FdDas.Verifier.Trusted;
using FsCheck.Fluent;
using Xunit.Abstractions;

namespace FdDas.Properties.Proofs;

/// <summary>Balls against exact integer arithmetic, in which every double is a multiple of 2⁻¹⁰⁷⁴.</summary>
public sealed class BallProperties(ITestOutputHelper output)
{
    private static readonly BigInteger One = BigInteger.One << 1074;

    [Fact]
    public void EachOperationEnclosesTheExactResult() => Trials.Run(output, 3000, Arb.From(Gen.Choose(0, 1_000_000)), seed =>
    {
        var random = new Random(seed);
        var scale = Math.Pow(10, seed % 4 == 0 ? random.Next(-320, 160) : 0);
        double Draw() => (random.NextDouble() - 0.5) * scale * Math.Pow(10, random.Next(3));

        // A ball, and a point on its edge.
        (Ball Ball, BigInteger Re, BigInteger Im) Sample(double re, double im)
        {
            var radius = seed % 2 == 0 ? 0 : Math.Abs(re) * random.NextDouble();
            Ball ball = radius > 1e-150 ? new Ball(re, im, radius) : (Ball)new Complex(re, im);
            return (ball, Exact(re) + (((2 * random.Next(2)) - 1) * Exact(ball.Radius == radius ? radius : 0)), Exact(im));
        }

        var (a, b, positive) = (Sample(Draw(), Draw()), Sample(Draw(), Draw()), Sample(Math.Abs(Draw()), 0));
        AssertHolds(a.Ball + b.Ball, a.Re + b.Re, a.Im + b.Im, One);
        AssertHolds(a.Ball * b.Ball, (a.Re * b.Re) - (a.Im * b.Im), (a.Re * b.Im) + (a.Im * b.Re), One * One);
        AssertHolds(a.Ball / positive.Ball, a.Re, a.Im, positive.Re);
        AssertHolds(
            Ball.Inner([a.Ball, b.Ball], [b.Ball, positive.Ball]),
            (a.Re * b.Re) + (a.Im * b.Im) + (b.Re * positive.Re), (a.Re * b.Im) - (a.Im * b.Re) - (b.Im * positive.Re), One * One);
        var root = Ball.Sqrt(positive.Ball);
        var (least, most) = (BigInteger.Max(0, Exact(root.Re) - Exact(root.Radius)), Exact(root.Re) + Exact(root.Radius));
        Assert.InRange(positive.Re * One, least * least, most * most);
        Assert.InRange(a.Re, Exact(a.Ball.Low), Exact(a.Ball.High));
        return [double.IsFinite((a.Ball * b.Ball).Radius) ? "finite" : "overflow"];
    }, "finite", "overflow");

    /// <summary>x = 10^(dB/10) is the positive number with x²⁰ = 10^(2·dB).</summary>
    [Fact]
    public void ATargetInDecibelsIsEnclosedTightly() => Assert.All(Enumerable.Range(-300, 601), halves =>
    {
        var ratio = Ball.FromDecibels(halves / 2.0);
        var (up, down) = (BigInteger.Pow(10, Math.Max(halves, 0)), BigInteger.Pow(10, Math.Max(-halves, 0)));
        Assert.InRange(up * BigInteger.Pow(One, 20), down * BigInteger.Pow(Exact(ratio.Low), 20), down * BigInteger.Pow(Exact(ratio.High), 20));
        Assert.InRange(ratio.Radius / ratio.Re, 0, 1e-12);
    });

    /// <summary>ln x = 2 Σ z^i/i over odd i with z = (x − 1)/(x + 1), summed here in integers of 300 bits.</summary>
    [Fact]
    public void ALogarithmIsEnclosedTightly() => Assert.All(Enumerable.Range(1, 400), i =>
    {
        var unit = BigInteger.One << 300;
        BigInteger Series(double x)
        {
            var z = (Exact(x) - One) * unit / (Exact(x) + One);
            var (power, sum) = (z, BigInteger.Zero);
            for (var odd = 1; odd < 200; odd += 2, power = power * z * z / unit / unit)
                sum += 2 * power / odd;
            return sum;
        }

        var (mantissa, exponent) = (1 + (i / 401.0), (i % 7 == 0 ? 5 : 1) * ((i % 41) - 20));
        var log = Ball.Log(Math.ScaleB(mantissa, exponent));
        Assert.InRange((Series(mantissa) + (exponent * Series(2))) * One / unit, Exact(log.Low), Exact(log.High));
        Assert.InRange(log.Radius, 0, 1e-14 * (1 + Math.Abs(exponent)));
    });

    [Fact]
    public void WhatHasNoValueBoundsNothing() =>
        Assert.All(
            new[] { (Ball)1e300 * 1e300, 1 / Ball.Zero, 1 / new Ball(1, 0, 2), (Ball)1 / -1, (Ball)double.PositiveInfinity, Ball.FromDecibels(200), Ball.Log(0), Ball.Log(-1), Ball.Log(new(1, 0, 2)) },
            ball => Assert.True(double.IsNaN(ball.Low) && double.IsNaN(ball.High)));

    private static BigInteger Exact(double x)
    {
        var bits = BitConverter.DoubleToInt64Bits(Math.Abs(x));
        var (exponent, fraction) = ((int)(bits >> 52), bits & ((1L << 52) - 1));
        return Math.Sign(x) * (exponent == 0 ? fraction : (BigInteger)(fraction | (1L << 52)) << (exponent - 1));
    }

    /// <summary>Asserts that (re + i·im)/denominator is in the ball, unless that is no bound at all.</summary>
    private static void AssertHolds(Ball ball, BigInteger re, BigInteger im, BigInteger denominator)
    {
        if (!double.IsFinite(ball.Radius))
            return;
        var distance = BigInteger.Pow((re * One) - (Exact(ball.Re) * denominator), 2) + BigInteger.Pow((im * One) - (Exact(ball.Im) * denominator), 2);
        Assert.True(distance <= BigInteger.Pow(Exact(ball.Radius) * denominator, 2));
    }
}
