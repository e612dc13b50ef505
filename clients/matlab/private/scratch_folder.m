function [folder, cleanup] = scratch_folder()
% A new folder, which is removed when the caller lets go of cleanup: on return, on an error and on Ctrl-C.
  folder = tempname();
  mkdir(folder);
  cleanup = onCleanup(@() remove_folder(folder));
end
