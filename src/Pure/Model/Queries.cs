namespace FdDas;

/// <summary>Lets one query mix steps that give a <c>Fin</c> with steps that give an <c>Eff</c>.</summary>
public static class Queries
{
    /// <summary>A result after an effect. The first failure ends the query.</summary>
    public static Eff<TResult> SelectMany<TFirst, TNext, TResult>(
        this Eff<TFirst> first, Func<TFirst, Fin<TNext>> next, Func<TFirst, TNext, TResult> select) =>
        first.Bind(one => next(one).ToEff().Map(other => select(one, other)));

    /// <summary>An effect after a result. The first failure ends the query.</summary>
    public static Eff<TResult> SelectMany<TFirst, TNext, TResult>(
        this Fin<TFirst> first, Func<TFirst, Eff<TNext>> next, Func<TFirst, TNext, TResult> select) =>
        first.ToEff().Bind(one => next(one).Map(other => select(one, other)));
}
