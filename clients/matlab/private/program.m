function words = program()
% FDDAS is a path, or else a command such as "dotnet fddas.dll", whose words may be in quotes.
  name = strtrim(getenv('FDDAS'));
  if isempty(name)
    words = {'fddas'};
  elseif isfile(name)
    words = {name};
  else
    words = regexp(name, '"[^"]*"|''[^'']*''|\S+', 'match');
    words = regexprep(words, '^(["''])(.*)\1$', '$2');
  end
end
