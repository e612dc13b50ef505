function command = shell_command(words, output_file, error_file, folder)
% The text for system() that runs these words, and sends the two streams to their files.
  quoted = cellfun(@shell_word, words, 'UniformOutput', false);
  command = sprintf('%s >%s 2>%s', strjoin(quoted, ' '), shell_word(output_file), shell_word(error_file));
  if ispc
    return
  end

  % MATLAB uses the user's shell, and tcsh has no "2>". So that shell only starts a script for sh.
  % Each gives way by exec: a shell left in between would die of Ctrl-C, and hide how the program ended.
  script = fullfile(folder, 'run.sh');
  write_text(script, sprintf('%s\nexec %s\n', library_path_setting(), command));
  command = ['exec /bin/sh ' shell_word(script)];
end

function line = library_path_setting()
% MATLAB puts its own C++ libraries first, in folders named glnxa64. They may be too old for the program.
  folders = strsplit(getenv('LD_LIBRARY_PATH'), ':');
  is_matlabs = ~cellfun(@isempty, strfind(folders, '/glnxa64'));
  users = folders(~is_matlabs & ~cellfun(@isempty, folders));
  if isempty(users)
    line = 'unset LD_LIBRARY_PATH';
  else
    line = ['export LD_LIBRARY_PATH=' shell_word(strjoin(users, ':'))];
  end
end

function word = shell_word(text)
% One word of the shell, whatever it holds. tcsh expands "!" even in quotes, and cmd.exe cannot quote every character.
  if ~ispc
    word = ['''' strrep(strrep(text, '''', '''\'''''), '!', '''\!''') ''''];
  elseif any(ismember(text, ['"%' newline]))
    error('fddas:input', '%s: cannot be passed through cmd.exe', text);
  else
    word = ['"' text '"'];
  end
end

function write_text(path, text)
  [file, cause] = fopen(path, 'w', 'native', 'UTF-8');
  if file < 0
    error('fddas:failed', '%s: cannot be written: %s', path, cause);
  end
  fprintf(file, '%s', text);
  fclose(file);
end
