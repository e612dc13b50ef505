function rows = read_table(path)
% One of the program's CSV tables as a struct array. A number that is absent is NaN.
  lines = regexp(read_text(path), '[^\n]+', 'match');
  columns = strsplit(lines{1}, ',');
  cells = regexp(strcat(',', lines(2:end)), ',(?:(?:"[^"]*")+|[^,]*)', 'match');
  cells = regexprep(vertcat(cells{:}), '^,', '');
  for c = 1:numel(columns)
    numbers = str2double(cells(:, c));
    is_text = any(strcmp(columns{c}, {'scheme', 'status', 'note', 'file', 'metric', 'averaged_over'}));
    if is_text || any(isnan(numbers) & ~cellfun(@isempty, cells(:, c)))
      cells(:, c) = unquoted(cells(:, c));
    else
      cells(:, c) = num2cell(numbers);
    end
  end
  rows = cell2struct(cells, columns, 2);
end

function texts = unquoted(texts)
% An apostrophe keeps a spreadsheet from running text as a formula.
  texts = regexprep(regexprep(texts, '^"(.*)"$', '$1'), '""', '"');
  texts = regexprep(texts, '^''(?=[=+@-])', '');
end
