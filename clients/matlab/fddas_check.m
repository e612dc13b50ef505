function verdict = fddas_check(scenario, policy, varargin)
%FDDAS_CHECK Judge a policy by the plain formulas.
%   verdict = fddas_check(scenario, result)
%
%   The policy is a result, the name of a file, or a struct with active (from 1) or selection, beamformers
%   (downlink users x antennas) and uplinkPowerW. See verdict.passed and verdict.findings.
%   The answer of fddas_maximise is judged under its own goal. With 'no_targets', true, only the caps and the budget count.
  [folder, cleanup] = scratch_folder(); %#ok<ASGLU>
  words = {'check', file_of(scenario, folder, 'scenario.mat'), file_of(policy, folder, 'policy.mat')};
  verdict = run_for_verdict(words, varargin, folder);
  verdict.servedDownlink = verdict.servedDownlink + 1;
  verdict.servedUplink = verdict.servedUplink + 1;
end
