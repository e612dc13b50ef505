function verdict = fddas_verify(scenario, proof, varargin)
%FDDAS_VERIFY Check a proof, with every rounding accounted for.
%   fddas_solve(scenario, 'method', 'bnb', 'proof', 'drop.proof');
%   verdict = fddas_verify(scenario, 'drop.proof')
%
%   See verdict.verified, and then lowerBoundW and upperBoundW, or failure. With 'gap', see verdict.withinGap too.
%   The proof of a fixed selection has verdict.selection, and that of fddas_maximise has verdict.maximum.
  [folder, cleanup] = scratch_folder(); %#ok<ASGLU>
  words = {'verify', file_of(scenario, folder, 'scenario.mat'), path_word(proof)};
  verdict = run_for_verdict(words, varargin, folder);
  for part = {'selection', 'maximum'}
    if isfield(verdict, part{1}) && isfield(verdict.(part{1}), 'active')
      verdict.(part{1}).active = verdict.(part{1}).active + 1;
    end
  end
end
