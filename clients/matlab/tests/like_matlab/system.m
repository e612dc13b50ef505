function code = system(command)
% Stands in for MATLAB's system(), which gives the command to the user's shell: here tcsh. Octave's always takes sh.
  code = builtin('system', ['exec tcsh -f -c ''' strrep(command, '''', '''\''''') '''']);
end
