function result = fddas_solve(scenario, varargin)
%FDDAS_SOLVE Find the antennas, beams and uplink powers of least total power.
%   result = fddas_solve(scenario, 'method', 'bnb')
%   result = fddas_solve('drop.json', 'method', 'fixed', 'active', [1 4 6])
%
%   The names are the options of "fddas solve --help". The fields are the variables of a result's .mat file, such as
%   status, totalPowerW, active and beamformers. Antennas are numbered from 1, and 'active' may be a logical mask.
%   'start_policy' is a result, the name of a file, or a struct with at least active.
%   Infeasibility is a status, not an error.
  [folder, cleanup] = scratch_folder(); %#ok<ASGLU>
  pairs = varargin;
  for i = 2:2:numel(pairs)
    if isstruct(pairs{i}) && strcmp(option_name(pairs{i - 1}), 'start-policy')
      pairs{i} = file_of(pairs{i}, folder, 'policy.mat');
    end
  end
  result = run_search({'solve', file_of(scenario, folder, 'scenario.mat')}, pairs, folder);
end
