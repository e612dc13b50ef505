function values = run_for_struct(words, pairs, folder)
% Runs a command that writes a scenario or a result, and returns that file's variables with indices from 1.
  options = option_words(pairs);
  given = options(strncmp(options, '--out=', 6));
  if isempty(given)
    path = fullfile(folder, 'answer.mat');
    options = [options, {'--out', path}];
  else
    path = given{1}(7:end);
  end
  if isempty(regexpi(path, '\.mat$', 'once'))
    error('fddas:input', '--out: must name a .mat file here; fddas_save writes a scenario in the other formats');
  end
  run_program([words, options], folder);
  values = load_struct(path);
end
