function path = file_of(value, folder, name)
% The file for the program to read: a struct is saved in the folder, and the name of a file is passed on.
  if ~isstruct(value)
    path = path_word(value);
    return
  end
  value = without_strings(value);
  for field = fieldnames(value).'
    if is_index(field{1})
      value.(field{1}) = from_zero(field{1}, value.(field{1}));
    end
  end
  path = fullfile(folder, name);
  save(path, '-struct', 'value', '-v6');
end

function value = without_strings(value)
% MATLAB saves a string, such as "mmse", as an object that no other program can read.
  if isstring(value) && isscalar(value)
    value = char(value);
  elseif isstring(value)
    value = cellstr(value);
  elseif iscell(value)
    value = cellfun(@without_strings, value, 'UniformOutput', false);
  elseif isstruct(value) && isscalar(value)
    value = structfun(@without_strings, value, 'UniformOutput', false);
  end
end
