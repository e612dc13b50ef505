function write_text(path, text)
% Writes a file as UTF-8.
  [file, cause] = fopen(path, 'w', 'native', 'UTF-8');
  if file < 0
    error('fddas:failed', '%s: cannot be written: %s', path, cause);
  end
  fprintf(file, '%s', text);
  fclose(file);
end
