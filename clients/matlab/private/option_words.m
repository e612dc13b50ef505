function words = option_words(pairs)
% Name-value pairs as options.
  if mod(numel(pairs), 2) ~= 0
    error('fddas:input', 'options must be pairs of a name and a value');
  end
  words = {};
  for i = 1:2:numel(pairs)
    name = option_name(pairs{i});
    text = value_text(name, pairs{i + 1});
    if isempty(text)
      words = [words, {['--' name], ''}]; %#ok<AGROW>
    else
      words = [words, {['--' name '=' text]}]; %#ok<AGROW>
    end
  end
end

function text = value_text(name, value)
  if is_text(value)
    text = expand_home(char(value));
  elseif is_index(name)
    text = number_list(from_zero(name, value));
  elseif islogical(value) && isscalar(value)
    text = mat2str(value);
  elseif isnumeric(value) && isreal(value)
    text = number_list(value);
  else
    error('fddas:input', '--%s: must be text, true, false or real numbers', name);
  end
end

function text = number_list(numbers)
% Seventeen digits read back exactly. A 64-bit seed may have more, and is written as an integer.
  format = '%.17g';
  if isinteger(numbers)
    format = '%d';
  end
  text = strjoin(arrayfun(@(number) sprintf(format, number), numbers(:).', 'UniformOutput', false), ',');
end

function answer = is_text(value)
  answer = ischar(value) || isstring(value);
end
