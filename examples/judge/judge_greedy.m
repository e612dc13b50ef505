results = fddas_sweep('study.toml', 'out', 'results', 'own', struct('greedy', @greedy));

serves = fddas_claim(results, 'greedy', 'serves', true);
saves = fddas_claim(results, 'greedy', 'beats', 'all-on', 'by', 1, 'on_average', true);
near = fddas_claim(results, 'greedy', 'within_percent', 5, 'of', 'bnb');
assert(isequal({serves.verdict, saves.verdict, near.verdict}, {'held', 'held', 'refuted'}));

proven = fddas_verify(near.counterexample, near.proof);
assert(proven.verified);

comparison = fddas_compare('snapshot.csv', results.dropsCsv, 'tolerance', 1e-3);
assert(comparison.agree, '%s', comparison.message);
