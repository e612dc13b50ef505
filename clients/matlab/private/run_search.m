function answer = run_search(words, pairs, folder)
% Runs solve or maximise. The program, not the interpreter, may receive a Ctrl-C, which must still end the caller's loop.
  answer = run_for_struct(words, pairs, folder);
  if strcmp(answer.stopReason, 'interrupted')
    error('fddas:interrupted', 'The search was interrupted.');
  end
end
