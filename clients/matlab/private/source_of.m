function text = source_of(handle)
% Text that changes when a function's code does, so that its saved answers are not taken for those of new code.
% It covers the function's file; or for an anonymous one, its text, the files that this names and the values it holds.
  about = functions(handle);
  text = func2str(handle);
  files = cellfun(@file_named, regexp(text, '[A-Za-z]\w*', 'match'), 'UniformOutput', false);
  if ~strcmp(about.type, 'anonymous') && isfield(about, 'file')
    files{end + 1} = about.file;
  end
  for file = unique(files(~cellfun(@isempty, files)))
    text = [text newline read_text(file{1})]; %#ok<AGROW>
  end
  if isfield(about, 'workspace') && ~isempty(about.workspace)
    held = cellfun(@value_text, struct2cell(about.workspace{1}), 'UniformOutput', false);
    text = [text held{:}];
  end
end

function file = file_named(name)
  file = '';
  if exist([name '.m'], 'file') == 2
    file = which([name '.m']);
  end
end

function text = value_text(value)
  if isa(value, 'function_handle')
    text = source_of(value);
  elseif isnumeric(value) || islogical(value) || ischar(value)
    text = sprintf(' %.17g', full(double(value)));
  else
    text = '';
  end
end
