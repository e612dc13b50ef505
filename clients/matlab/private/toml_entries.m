function lines = toml_entries(keys)
% A struct's fields as the keys of a study file, each as "key = value". An empty value leaves its key out.
  lines = {};
  for field = fieldnames(keys).'
    value = keys.(field{1});
    if ~isempty(value)
      lines{end + 1} = [option_name(field{1}) ' = ' value_text(field{1}, value)]; %#ok<AGROW>
    end
  end
end

function text = value_text(name, value)
  if ischar(value) || (isstring(value) && isscalar(value))
    text = ['"' regexprep(char(value), '(["\\])', '\\$1') '"'];
  elseif iscell(value)
    text = ['[' strjoin(cellfun(@(item) value_text(name, item), value(:).', 'UniformOutput', false), ', ') ']'];
  elseif ~isscalar(value)
    text = value_text(name, num2cell(value));
  elseif isstruct(value)
    text = ['{ ' strjoin(toml_entries(value), ', ') ' }'];
  elseif islogical(value)
    text = mat2str(value);
  elseif isinteger(value)
    text = sprintf('%d', value);
  elseif isnumeric(value) && isreal(value)
    % Seventeen digits read back exactly.
    text = lower(sprintf('%.17g', value));
  else
    error('fddas:input', '%s: must be text, real numbers, a cell array or a struct, but holds a %s', name, class(value));
  end
end
