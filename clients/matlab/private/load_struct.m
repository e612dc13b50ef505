function values = load_struct(path)
% The variables of one of the program's .mat files, with indices from 1.
  values = load(path, '-mat');
  for field = fieldnames(values).'
    name = field{1};
    % Arithmetic with an integer type would round in silence.
    if isinteger(values.(name))
      values.(name) = double(values.(name));
    end
    if is_index(name)
      values.(name) = values.(name) + 1;
    end
  end
end
