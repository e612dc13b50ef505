function name = option_name(given)
% The program's name of an option: 'dl_sinr_db', 'dlSinrDb' and 'dl-sinr-db' all give dl-sinr-db.
  if ~ischar(given) && ~isstring(given)
    error('fddas:input', 'options must be pairs of a name and a value');
  end
  name = lower(regexprep(strrep(char(given), '_', '-'), '([a-z])([A-Z])', '$1-$2'));
end
