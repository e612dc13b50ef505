function output = run_program(words, folder)
% Runs fddas and returns what it printed.
  output = program_output(system(shell_command([program(), words], folder, false)), folder);
end
