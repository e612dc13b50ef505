function verdict = run_for_verdict(words, pairs, folder)
% Runs a command that prints a verdict as JSON, and returns it as a struct.
  text = run_program([words, {'--json'}, option_words(pairs)], folder);
  verdict = with_exact_numbers(jsondecode(text), text, '  ');
  for group = regexp(text, '^  "(\w+)": \{(.*?)^  \}', 'tokens', 'lineanchors')
    verdict.(group{1}{1}) = with_exact_numbers(verdict.(group{1}{1}), group{1}{2}, '    ');
  end
end

function values = with_exact_numbers(values, text, indent)
% Octave's jsondecode may miss a number's last bit, and a bound so rounded would not be proven. So numbers are read
% again from their lines, which also turns the string "Infinity" into Inf.
  number = '(?:-?\d[\d.E+-]*|"-?Infinity"|"NaN")';
  pattern = ['^' indent '"(\w+)": \[?(' number '(?:, ' number ')*)\]?,?\r?$'];
  for line = regexp(text, pattern, 'tokens', 'lineanchors')
    digits = strrep(strrep(line{1}{2}, '"', ''), 'Infinity', 'Inf');
    values.(line{1}{1}) = sscanf(digits, '%f,');
  end
end
