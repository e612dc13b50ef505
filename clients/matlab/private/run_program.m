function output = run_program(words, folder)
% Runs fddas and returns what it printed. Its errors and warnings become ours; a verdict against the input is neither.
  output_file = fullfile(folder, 'output.txt');
  error_file = fullfile(folder, 'error.txt');
  code = system(shell_command([program(), words], output_file, error_file, folder));
  output = read_text(output_file);

  lines = regexp(strrep(read_text(error_file), [folder filesep], ''), '[^\r\n]+', 'match');
  is_warning = strncmp(lines, 'warning: ', 9);
  for line = lines(is_warning)
    warning('fddas:input', '%s', line{1}(10:end));
  end
  message = strjoin(regexprep(lines(~is_warning), '^error: ', ''), newline);

  % 3 to 5 are results without a policy, or with none below the cutoff. 1 with no message is a failed check or proof.
  if any(code == [0 3 4 5]) || (code == 1 && isempty(message) && ~isempty(output))
    return
  elseif code == 2 && ~isempty(message)
    error('fddas:input', '%s%s', message, note_on_indices(message));
  elseif code == 130 || code == 2
    % Octave gives 2, the signal's number, for a Ctrl-C during start-up.
    error('fddas:interrupted', '%s', 'The program was interrupted.');
  end
  error('fddas:failed', 'fddas (from the variable FDDAS, or else the path) ended with code %d: %s', code, message);
end

function words = program()
% FDDAS is a path, or else a command such as "dotnet fddas.dll", whose words may be in quotes.
  name = strtrim(getenv('FDDAS'));
  if isempty(name)
    words = {'fddas'};
  elseif isfile(name)
    words = {name};
  else
    words = regexp(name, '"[^"]*"|''[^'']*''|\S+', 'match');
    words = regexprep(words, '^(["''])(.*)\1$', '$2');
  end
end

function text = read_text(path)
  text = '';
  file = fopen(path, 'r', 'native', 'UTF-8');
  if file >= 0
    text = fread(file, [1 Inf], '*char');
    fclose(file);
  end
  text = reshape(text, 1, []);
end

function note = note_on_indices(message)
  note = '';
  if ~isempty(regexp(message, 'numbered from 0|\[\d+\]', 'once'))
    note = [newline 'This message counts from 0: add 1 to each index.'];
  end
end
