using System.Globalization;
using System.Text;
using static System.FormattableString;

namespace FdDas.OneSelection.Semidefinite;

/// <summary>
/// One selection's semidefinite program as text for other solvers. Both formats are real, so a Hermitian X becomes
/// Y = [Re X, −Im X; Im X, Re X], and ⟨A, X⟩ becomes half the product of the two real forms.
/// </summary>
internal static class SelectionExport
{
    /// <summary>About 700 MB of text.</summary>
    private const long MostEntries = 20_000_000;

    /// <summary>Sparse SDPA. That format maximises ⟨C, Y⟩, so the optimal value is minus the total power in watts.</summary>
    public static Fin<string> Sdpa(Scenario scenario, Arr<int> active) => Real(scenario, active).Map(form =>
    {
        var text = Header(form, "* ", "minus the total power");
        var sizes = Enumerable.Repeat(form.Order, form.Matrices).Append(-form.Scalars);
        text.Append(Invariant($"{form.RightHandSide.Count}\n{form.Matrices + 1}\n{string.Join(' ', sizes)}\n"));
        text.AppendJoin(' ', form.RightHandSide.Select(Number)).Append('\n');
        foreach (var e in form.Entries.OrderBy(e => e.Constraint))
        {
            var value = e.Constraint == SdpTerm.Objective ? -e.Value : e.Value;
            text.Append(Invariant($"{e.Constraint + 1} {e.Block + 1} {e.Column + 1} {e.Row + 1} {Number(value)}\n"));
        }

        return text.ToString();
    });

    /// <summary>The Conic Benchmark Format. The optimal value is the total power in watts.</summary>
    public static Fin<string> Cbf(Scenario scenario, Arr<int> active) => Real(scenario, active).Map(form =>
    {
        var text = Header(form, "# ", "the total power").Append("VER\n3\n\nOBJSENSE\nMIN\n\n");
        void Section(string keyword, IEnumerable<string> items)
        {
            if (items.ToArray() is { Length: > 0 } lines)
                text.Append(Invariant($"{keyword}\n{lines.Length}\n")).AppendJoin('\n', lines).Append("\n\n");
        }

        var entries = form.Entries.ToLookup(e => (InObjective: e.Constraint == SdpTerm.Objective, InMatrix: e.Block < form.Matrices));
        var rows = form.RightHandSide.Count;
        Section("PSDVAR", Enumerable.Repeat(Invariant($"{form.Order}"), form.Matrices));
        text.Append(Invariant($"VAR\n{form.Scalars} 1\nL+ {form.Scalars}\n\nCON\n{rows} 1\nL= {rows}\n\n"));
        Section("OBJFCOORD", entries[(true, true)].Select(e => Invariant($"{e.Block} {e.Row} {e.Column} {Number(e.Value)}")));
        Section("OBJACOORD", entries[(true, false)].Select(e => Invariant($"{e.Row} {Number(e.Value)}")));
        Section("FCOORD", entries[(false, true)].Select(e => Invariant($"{e.Constraint} {e.Block} {e.Row} {e.Column} {Number(e.Value)}")));
        Section("ACOORD", entries[(false, false)].Select(e => Invariant($"{e.Constraint} {e.Row} {Number(e.Value)}")));
        Section("BCOORD", form.RightHandSide.Select((b, i) => (b, i)).Where(row => row.b != 0).Select(row => Invariant($"{row.i} {Number(-row.b)}")));
        return text.ToString();
    });

    private static string Number(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    private static StringBuilder Header(RealForm form, string comment, string value)
    {
        var (model, unit) = (form.Model, form.Source.Unit);
        IEnumerable<string> lines =
        [
            $"FdDas: the semidefinite relaxation of one antenna selection. Its optimal value is {value} in watts.",
            "Each matrix Y_k is [Re X, -Im X; Im X, Re X]. The rows of X are these antennas:",
            .. model.Radiating.Chunk(20).Select(chunk => "  " + string.Join(' ', chunk)),
            .. Enumerable.Range(0, form.Matrices).Select(k => $"W_{k} = {Number(unit[k])} X_{k} watts."),
            .. Enumerable.Range(0, model.UplinkUsers).Select(j => $"P_{j} = {Number(unit[model.Beams + j])} x_{j} watts."),
            "The other scalars are the slacks of C1, C2, C3 and C4, then a 1 that carries the circuit power.",
        ];
        return new StringBuilder().AppendJoin("", lines.Select(line => $"{comment}{line}\n"));
    }

    private static Fin<RealForm> Real(Scenario scenario, Arr<int> active) =>
        InputError.Unless(Faults(scenario, active), () =>
        {
            var model = new SelectionModel(scenario, active.Order().ToArr());
            var source = new SelectionProgram(model, whiten: false);
            var (blocks, matrices, rows) = (source.Program.Blocks, source.BeamBlocks, source.Program.RightHandSide.Count);
            var one = blocks.Count - matrices;
            Entry[] entries =
            [
                .. blocks.Take(matrices).SelectMany(MatrixEntries),
                .. blocks.Skip(matrices).SelectMany((block, i) => block.Terms.Select(t => new Entry(t.Constraint, matrices, i, i, t.Weight.Real)).ToArray()),
            ];
            var inWatts = entries.Select(e => e.Constraint == SdpTerm.Objective ? e with { Value = e.Value * source.CostUnit } : e)
                .Concat([new(SdpTerm.Objective, matrices, one, one, model.CircuitPower), new(rows, matrices, one, one, 1)]);
            return new RealForm(model, source, one + 1, [.. inWatts.Where(e => e.Value != 0)], source.Program.RightHandSide.Add(1));
        });

    private static IEnumerable<Error> Faults(Scenario scenario, Arr<int> active)
    {
        var (n, beams) = (scenario.Antennas.Count, scenario.Downlink.Users.Count);
        foreach (var fault in Extensions.Unsupported(scenario, "the semidefinite program", "export as json, mat or npz"))
            yield return fault;
        foreach (var l in active.Where(l => l < 0 || l >= n))
            yield return new InputError("--active", Invariant($"names antenna {l}, but antennas are numbered from 0 to {n - 1}"));
        foreach (var repeated in active.GroupBy(l => l).Where(group => group.Count() > 1))
            yield return new InputError("--active", Invariant($"names antenna {repeated.Key} more than once"));
        var entries = 2L * active.Count * active.Count * beams * (beams + scenario.Uplink.Users.Count);
        if (entries > MostEntries)
            yield return new InputError("--active", Invariant($"the program would have {entries:N0} entries; the limit is {MostEntries:N0}"));
    }

    /// <summary>The lower triangle of each constraint's real form on one block.</summary>
    private static IEnumerable<Entry> MatrixEntries(SdpBlock block, int index)
    {
        var n = block.Size;
        foreach (var terms in block.Terms.GroupBy(term => term.Constraint))
        {
            var sum = new SortedDictionary<(int Row, int Column), Complex>();
            foreach (var term in terms)
            {
                var support = block.Vectors[term.Left].Select((value, place) => (value, place)).Where(x => x.value != Complex.Zero).ToArray();
                foreach (var (left, right) in support.SelectMany(_ => support, (left, right) => (left, right)))
                {
                    var place = (left.place, right.place);
                    sum[place] = sum.GetValueOrDefault(place) + (term.Weight * (left.value * Complex.Conjugate(right.value)) / 2);
                }
            }

            foreach (var ((row, column), value) in sum)
            {
                if (row != column)
                    yield return new(terms.Key, index, n + row, column, value.Imaginary);
                if (row < column)
                    continue;
                yield return new(terms.Key, index, row, column, value.Real);
                yield return new(terms.Key, index, n + row, n + column, value.Real);
            }
        }
    }

    /// <summary>The block after the last matrix is diagonal, and holds the scalars.</summary>
    private readonly record struct Entry(int Constraint, int Block, int Row, int Column, double Value);

    private sealed record RealForm(SelectionModel Model, SelectionProgram Source, int Scalars, Entry[] Entries, Arr<double> RightHandSide)
    {
        public int Matrices => Source.BeamBlocks;

        public int Order => 2 * Model.Radiating.Count;
    }
}
