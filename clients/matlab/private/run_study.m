function claims = run_study(study, options)
% Runs fddas sweep in the background, calls the user's functions whenever it asks, and returns the claims that it judged.
% MATLAB has no pipes to a running program, so the two leave files for each other.
  folder = tempname();
  mkdir(folder);
  in_folder = @(name) fullfile(folder, name);
  words = [program(), {'sweep', study_file(study, folder), '--json', ['--out=' study.folder], ['--mailbox=' folder]}, ...
           study.words, own_words(study.own, folder), options];
  cleanup = onCleanup(@() leave(folder)); %#ok<NASGU>
  write_text(in_folder('client.txt'), sprintf('%d', process_id()));
  if system(shell_command(words, folder, true)) ~= 0
    error('fddas:failed', 'the shell could not start fddas');
  end

  width = 0;
  while isnan(exit_code(folder))
    question = take(in_folder('question.txt'));
    if ~isempty(question)
      answer(study.own{str2double(question) + 1, 2}, folder);
    else
      pause(0.001);
    end
    if study.showsProgress
      width = show_progress(sscanf(take(in_folder('progress.txt')), '%f'), width);
    end
  end
  if width > 0
    fprintf('\r%*s\r', width, '');
  end

  verdicts = jsondecode(program_output(exit_code(folder), folder));
  claims = arrayfun(@(judged) claim_of(judged, study.folder), verdicts.claims, 'UniformOutput', false);
  claims = [claims{:}];
end

function path = study_file(study, folder)
  path = study.file;
  if isempty(path)
    path = fullfile(folder, 'study.toml');
    write_text(path, study.text);
  end
end

function words = own_words(own, folder)
  words = cell(1, size(own, 1));
  for i = 1:size(own, 1)
    source = fullfile(folder, sprintf('function-%d.txt', i));
    write_text(source, own{i, 3});
    words{i} = ['--own=' own{i, 1} '=' source];
  end
end

function answer(handle, folder)
% An error fails one row. Ctrl-C is not one of those, even where it reached a program that the function had started.
  scenario = load_struct(fullfile(folder, 'scenario.mat'));
  try
    file_of(answer_keys(handle(scenario), numel(scenario.antennaMaxPowerW)), folder, 'answer.mat');
  catch fault
    if strcmp(fault.identifier, 'fddas:interrupted')
      rethrow(fault);
    end
    write_text(fullfile(folder, 'answer.error'), fault.message);
  end
  write_text(fullfile(folder, 'answered.txt'), '');
end

function keys = answer_keys(given, antennas)
  if isstruct(given) && isscalar(given)
    known = {'status', 'active', 'selection', 'beamformers', 'uplinkPowerW', 'uplinkPowerDbm'};
    is_known = ismember(lower(strrep(fieldnames(given), '_', '')), lower(known));
    if ~any(is_known)
      error('fddas:input', 'a policy needs the field active or selection');
    end
    names = fieldnames(given);
    keys = rmfield(given, names(~is_known));
  elseif ~isnumeric(given) && ~islogical(given)
    error('fddas:input', 'the function must return indices, a mask, a policy or [], not a %s', class(given));
  elseif isempty(given)
    keys.status = 'unknown';
  elseif islogical(given) || (numel(given) == antennas && all(given(:) == 0 | given(:) == 1))
    keys.selection = full(double(given));
  else
    keys.active = given;
  end
end

function claim = claim_of(judged, study_folder)
  claim = struct('id', judged.id, 'scheme', judged.scheme, 'statement', judged.statement, 'verdict', judged.verdict, ...
                 'finding', judged.finding, 'points', judged.points, ...
                 'counterexample', [], 'folder', '', 'command', '', 'proof', '', 'proofNote', '');
  found = judged.counterexample;
  if isempty(found)
    return
  end
  claim.folder = fullfile(study_folder, 'verdicts', judged.id);
  claim.counterexample = fddas_load(fullfile(claim.folder, found.scenario));
  claim.command = char(found.command);
  claim.proofNote = found.proofNote;
  if ~isempty(found.proof)
    claim.proof = fullfile(claim.folder, found.proof);
  end
end

function width = show_progress(numbers, width)
% The drops done, their total and the seconds left.
  if numel(numbers) == 3 && ~isnan(numbers(3))
    text = sprintf('%d of %d drops, about %d s left', numbers);
    fprintf('\r%-*s', width, text);
    width = max(width, numel(text));
  end
end

function text = take(path)
% A message from the program, if there is one. Removing it makes room for the next.
  text = read_text(path);
  if ~isempty(text) && exist('OCTAVE_VERSION', 'builtin')
    unlink(path);  % Octave's delete takes a name for a pattern.
  elseif ~isempty(text)
    delete(path);
  end
end

function code = exit_code(folder)
% NaN until the shell has written the whole line.
  text = read_text(fullfile(folder, 'code.txt'));
  code = NaN;
  if ~isempty(text) && text(end) == newline
    code = str2double(text);
  end
end

function id = process_id()
  if exist('OCTAVE_VERSION', 'builtin')
    id = getpid();
  else
    id = feature('getpid');
  end
end

function leave(folder)
% On return, on an error and on Ctrl-C. The program then stops, and must let go of the study before it is run again.
  WIND_DOWN_SECONDS = 10;
  take(fullfile(folder, 'client.txt'));
  started = tic();
  was_started = isfile(fullfile(folder, 'output.txt'));
  while was_started && isnan(exit_code(folder)) && toc(started) < WIND_DOWN_SECONDS
    pause(0.02);
  end
  remove_folder(folder);
end
