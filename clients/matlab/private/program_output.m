function output = program_output(code, folder)
% What the program printed before it ended with this code. Its errors and warnings become ours; a verdict against the
% input is neither.
  output = read_text(fullfile(folder, 'output.txt'));
  lines = regexp(strrep(read_text(fullfile(folder, 'error.txt')), [folder filesep], ''), '[^\r\n]+', 'match');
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

function note = note_on_indices(message)
  note = '';
  if ~isempty(regexp(message, 'numbered from 0|\[\d+\]', 'once'))
    note = [newline 'This message counts from 0: add 1 to each index.'];
  end
end
