function text = read_text(path)
% A file's text, or none if it cannot be read.
  text = '';
  file = fopen(path, 'r', 'native', 'UTF-8');
  if file >= 0
    text = fread(file, [1 Inf], '*char');
    fclose(file);
  end
  text = reshape(text, 1, []);
end
