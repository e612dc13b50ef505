function command = shell_command(words, folder, in_background)
% The text for system() that runs these words, and sends the two streams to output.txt and error.txt in the folder.
% In the background it returns at once, and the exit code appears in code.txt.
  in_folder = @(name) shell_word(fullfile(folder, name));
  quoted = cellfun(@shell_word, words, 'UniformOutput', false);
  command = sprintf('%s >%s 2>%s', strjoin(quoted, ' '), in_folder('output.txt'), in_folder('error.txt'));
  if ispc && in_background
    write_text(fullfile(folder, 'run.bat'), sprintf('@%s\r\n@>%s echo %%errorlevel%%\r\n', command, in_folder('code.txt')));
    command = ['start "" /b cmd /c ' in_folder('run.bat')];
  end
  if ispc
    return
  end

  % MATLAB uses the user's shell, and tcsh has no "2>". So that shell only starts a script for sh.
  % Each gives way by exec: a shell left in between would die of Ctrl-C, and hide how the program ended.
  line = ['exec ' command];
  if in_background
    line = sprintf('(%s; echo $? >%s) </dev/null >/dev/null 2>&1 &', command, in_folder('code.txt'));
  end
  write_text(fullfile(folder, 'run.sh'), sprintf('%s\n%s\n', library_path_setting(), line));
  command = ['exec /bin/sh ' in_folder('run.sh')];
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
