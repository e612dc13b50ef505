function claim = fddas_claim(results, scheme, varargin)
%FDDAS_CLAIM Judge a claim about a scheme of a finished study, and add it to the study's page.
%   claim = fddas_claim(results, 'greedy', 'serves', true)
%   claim = fddas_claim(results, 'greedy', 'within_percent', 1, 'of', 'bnb', 'share', 0.9)
%   claim = fddas_claim(results, 'greedy', 'beats', 'all-on', 'on_average', true)
%
%   The names are the keys of a claim in a study file. claim.verdict is 'held', 'refuted' or 'undecided', and
%   claim.statement and claim.finding say in words what was claimed and found. After a refutation,
%   claim.counterexample is a scenario, claim.folder holds its files, and claim.command judges it again in that folder.
%   claim.proof names a file for fddas_verify, or is empty; claim.proofNote says what it proves, or why there is none.
  if ~isstruct(results) || ~isfield(results, 'study')
    error('fddas:input', 'expected the results of fddas_sweep');
  elseif mod(numel(varargin), 2) ~= 0
    error('fddas:input', 'options must be pairs of a name and a value');
  end
  keys.scheme = scheme;
  for i = 1:2:numel(varargin)
    keys.(strrep(option_name(varargin{i}), '-', '_')) = varargin{i + 1};
  end
  claim = run_study(results.study, {['--claim=' strjoin(toml_entries(keys), ', ')]});
end
