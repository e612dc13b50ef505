function results = fddas_sweep(varargin)
%FDDAS_SWEEP Run a study, with your own functions among its schemes.
%   results = fddas_sweep('study.toml', 'out', 'results', 'own', struct('greedy', @greedy))
%   results = fddas_sweep('out', 'results', 'own', {'my greedy', @greedy}, 'schemes', {'bnb'}, 'drops', 20, ...
%                         'network', struct('antennas_per_site', 4), 'sweep', struct('dl_sinr_db', [5 15]))
%
%   The study is a file, or else its keys are given as names. 'out' is the folder for the results; after Ctrl-C, the
%   same call goes on from there. 'own' names your functions, and 'policies' folders of answers, in a struct or in a
%   cell array of pairs. 'threads' and 'extend' are as in "fddas sweep --help"; 'progress', false prints nothing.
%
%   A function takes a scenario, and returns the antennas to switch on (from 1), a mask, a policy as fddas_check takes
%   it, or [] if it has none. It may call fddas_solve. An error fails one row.
%
%   results.rows and results.summary are struct arrays, with the columns of results.dropsCsv and results.summaryCsv.
%   results.claims has the verdicts on the study's claims, and results.page names their page. See also FDDAS_CLAIM.
  [study, extend] = read_arguments(varargin);
  claims = run_study(study, option_words({'extend', extend}));
  results.folder = study.folder;
  results.dropsCsv = fullfile(study.folder, 'drops.csv');
  results.summaryCsv = fullfile(study.folder, 'summary.csv');
  results.page = fullfile(study.folder, 'verdicts', 'report.html');
  results.rows = read_table(results.dropsCsv);
  results.summary = read_table(results.summaryCsv);
  results.claims = claims;
  results.study = study;
end

function [study, extend] = read_arguments(pairs)
% Paths are absolute, since a claim may follow a change of directory.
  study = struct('file', '', 'text', '', 'folder', '', 'words', {{}}, 'own', {cell(0, 3)}, 'showsProgress', true);
  extend = false;
  keys = struct();
  if mod(numel(pairs), 2) == 1
    study.file = absolute(pairs{1});
    pairs(1) = [];
  end
  for i = 1:2:numel(pairs)
    name = option_name(pairs{i});
    value = pairs{i + 1};
    switch name
      case 'out'
        study.folder = absolute(value);
      case 'own'
        study.own = with_sources(named(name, value));
      case 'policies'
        for pair = named(name, value).'
          study.words{end + 1} = ['--policies=' pair{1} '=' absolute(pair{2})];
        end
      case 'threads'
        study.words = [study.words, option_words({name, value})];
      case 'extend'
        extend = logical(value);
      case 'progress'
        study.showsProgress = logical(value);
      case 'scenarios'
        keys.scenarios = cellfun(@absolute, cellstr(value), 'UniformOutput', false);
      otherwise
        keys.(strrep(name, '-', '_')) = value;
    end
  end

  if isempty(study.folder)
    error('fddas:input', 'out: is missing; name the folder for the results');
  elseif ~isempty(study.file) && ~isempty(fieldnames(keys))
    error('fddas:input', '%s: give a study as a file or as names, but not both', strjoin(fieldnames(keys).', ', '));
  elseif ~isfield(keys, 'format')
    keys.format = 'fddas-study/2';
  end
  study.text = strjoin(toml_entries(keys), newline);
end

function pairs = named(option, value)
% A row for each name and its value.
  if isstruct(value) && isscalar(value)
    pairs = [fieldnames(value), struct2cell(value)];
  elseif iscell(value) && mod(numel(value), 2) == 0
    pairs = reshape(value.', 2, []).';
  else
    error('fddas:input', '%s: must be a struct, or a cell array of pairs of a name and a value', option);
  end
  if ~all(cellfun(@(name) ischar(name) || isstring(name), pairs(:, 1)))
    error('fddas:input', '%s: each name must be text', option);
  end
  pairs(:, 1) = cellfun(@char, pairs(:, 1), 'UniformOutput', false);
end

function own = with_sources(own)
  if ~all(cellfun(@(value) isa(value, 'function_handle'), own(:, 2)))
    error('fddas:input', 'own: each name needs a function handle, such as @greedy');
  end
  own = [own, cellfun(@source_of, own(:, 2), 'UniformOutput', false)];
end

function path = absolute(path)
  path = path_word(path);
  if isempty(regexp(path, '^([\\/]|[A-Za-z]:)', 'once'))
    path = fullfile(pwd, path);
  end
end
