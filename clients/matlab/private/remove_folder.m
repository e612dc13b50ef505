function remove_folder(folder)
% Removes a folder with all that it holds, without asking.
  if exist('OCTAVE_VERSION', 'builtin')
    confirm_recursive_rmdir(false, 'local');
  end
  rmdir(folder, 's');
end
