function best = fddas_maximise(scenario, goal, varargin)
%FDDAS_MAXIMISE Find the greatest SINR margin, number of users served, sum rate or energy efficiency.
%   best = fddas_maximise(scenario, 'sinr', 'total_power_w', 40)
%   best = fddas_maximise('drop.json', 'rate', 'no_targets', true, 'dl_weights', [2 1 1 1])
%
%   The goal is 'sinr', 'users', 'rate' or 'efficiency', and the names are the options of "fddas maximise --help".
%   The fields are the variables of a maximum's .mat file, such as status, value, upperBound and beamformers.
%   Antennas and served users are numbered from 1, and 'active' may be 'all' or a logical mask.
%   'proof' names a file for fddas_verify. Infeasibility is a status, not an error.
  [folder, cleanup] = scratch_folder(); %#ok<ASGLU>
  best = run_search({'maximise', file_of(scenario, folder, 'scenario.mat')}, [{'goal', goal}, varargin], folder);
end
