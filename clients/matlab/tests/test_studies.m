function test_studies()
% Tests fddas_sweep, fddas_claim and fddas_compare against the program that FDDAS names.
  folder = [tempname() ' it''s $(awkward) !x é'];
  mkdir(folder);
  cleanup = onCleanup(@() remove(folder));
  warning('off', 'fddas:input', 'local');

  every_kind_of_answer_is_understood(fullfile(folder, 'kinds'));
  a_study_starts_the_program_once(folder);
  an_interrupted_study_goes_on(fullfile(folder, 'resumed'));
  a_comparison_names_the_cell_that_moved(folder);
  disp('The MATLAB client''s studies passed.');
end

function results = sweep(folder, own, varargin)
  network = struct('antennas_per_site', 2, 'downlink_users', 2, 'uplink_users', 1, 'radius_m', 250);
  results = fddas_sweep('out', folder, 'own', own, 'network', network, 'progress', false, varargin{:});
end

function every_kind_of_answer_is_understood(folder)
  own = {'indices', @(s) 1:6; 'mask', @(s) true(6, 1); 'ones', @(s) ones(1, 6); 'active', @(s) struct('active', 1:6); ...
         'result', @(s) fddas_solve(s, 'method', 'fixed'); 'none', @(s) []; 'zero', @(s) [0 1 2]; ...
         '=a, "b"', @(s) error('my:own', 'no, "luck"')};
  results = sweep(folder, own, 'schemes', {'all-on'}, 'drops', 1, 'sweep', struct('receiver', {{'mrc', 'zf'}}), ...
                  'claims', struct('scheme', {'mask', 'none'}, 'serves', true, 'of', 'all-on', 'shrink', false));
  rows = reshape(results.rows, 9, 2);
  powers = reshape([rows(1:6, :).total_power_w], 6, 2);
  assert(all(all(abs(powers ./ powers(1, :) - 1) < 1e-9)));
  assert(isequal({rows(7:9, 2).status}, {'undecided', 'failed', 'failed'}) && isnan(rows(7, 2).total_power_w));
  assert(isequal({rows(9, 2).scheme, rows(9, 2).note, rows(9, 2).receiver}, {'=a, "b"', 'no, "luck"', 'zf'}));
  assert(~isempty(strfind(rows(8, 1).note, 'start at 1')));
  assert(results.summary(1).mean == powers(1, 1));
  assert(isequal({results.claims.verdict}, {'held', 'refuted'}) && isempty(results.claims(1).counterexample));
  assert(isequal(size(results.claims(2).counterexample.Hd), [2 6]));
end

function a_study_starts_the_program_once(folder)
  program = getenv('FDDAS');
  restore = onCleanup(@() setenv('FDDAS', program));
  script = fullfile(folder, 'counted.sh');
  write(script, sprintf('echo started >>"$0.log"\nexec "%s" "$@"\n', program));
  setenv('FDDAS', ['sh "' script '"']);
  results = sweep(fullfile(folder, 'counted'), struct('mine', @(s) 1:6), 'drops', 25);
  assert(numel(results.rows) == 25 && numel(strfind(fileread([script '.log']), 'started')) == 1);
end

function an_interrupted_study_goes_on(folder)
  calls = containers.Map({'made'}, {0});
  mine = @(s) interrupted_once(calls);
  try
    sweep(folder, struct('mine', mine), 'drops', 12);
    error('The study was not interrupted.');
  catch fault
    assert(strcmp(fault.identifier, 'fddas:interrupted'), fault.message);
  end
  results = sweep(folder, struct('mine', mine), 'drops', 12);
  assert(~any(strcmp({results.rows.status}, 'failed')));
  assert(calls('made') == 8 + 3 + 5);  % Three saved answers are asked for again.
end

function active = interrupted_once(calls)
  calls('made') = calls('made') + 1; %#ok<NASGU>
  if calls('made') == 8
    error('fddas:interrupted', 'as fddas_solve is by Ctrl-C');
  end
  active = 1:6;
end

function a_comparison_names_the_cell_that_moved(folder)
  write(fullfile(folder, 'old.csv'), sprintf('scheme,mean\nmine,2.5\n'));
  write(fullfile(folder, 'new.csv'), sprintf('scheme,mean\nmine,2.51\n'));
  comparison = fddas_compare(fullfile(folder, 'old.csv'), fullfile(folder, 'new.csv'));
  assert(~comparison.agree && comparison.moved == 1 && strcmp(comparison.cells.column, 'mean'));
end

function write(path, text)
  file = fopen(path, 'w');
  fprintf(file, '%s', text);
  fclose(file);
end

function remove(folder)
  if exist('OCTAVE_VERSION', 'builtin')
    confirm_recursive_rmdir(false, 'local');
  end
  rmdir(folder, 's');
end
