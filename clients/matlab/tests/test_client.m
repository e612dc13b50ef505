function test_client()
% Tests the client against the program that FDDAS names. Each call starts the program, so the tests share their calls.
  folder = [tempname() ' it''s $(awkward) !x é'];
  mkdir(folder);
  cleanup = onCleanup(@() remove(folder));
  lastwarn('');

  [scenario, Hd] = channels_arrive_exactly();
  result = indices_count_from_one(scenario, Hd);
  a_policy_is_checked(scenario, result);
  a_mask_selects_antennas(scenario, result);
  a_proof_is_verified(scenario, fullfile(folder, 'drop.proof'));
  a_scenario_survives_a_file(fullfile(folder, 'drop.json'));
  caps_go_in_and_loads_come_out(Hd, fullfile(folder, 'capped.json'));
  a_search_takes_a_cutoff_and_a_start(scenario, result);
  goals_are_maximised_and_checked(scenario);
  a_maximum_is_proven(scenario, fullfile(folder, 'maximum.proof'));
  assert(isempty(lastwarn()), lastwarn());
  infeasibility_is_a_status(scenario);
  bad_input_is_an_error(scenario);
  the_program_keeps_only_the_users_libraries(folder);
  if exist('OCTAVE_VERSION', 'builtin')
    strings_and_tcsh_work(scenario, folder);
  end
  disp('The MATLAB client passed.');
end

function [scenario, Hd] = channels_arrive_exactly()
  Hd = 1e-4 * exp(1i * [1; 2] * (1:5).^2 / 3);
  Hu = 1e-4 * exp(1i * (1:5) / 7);
  Hsi = 1e-6 * reshape(1:25, 5, 5) / 3;
  scenario = fddas_from_channels(Hd, Hu, Hsi, [], 'convention', 'physical', 'dl_sinr_db', 10 / 3, 'ulSinrDb', -2, ...
                                 'sites', 5);
  assert(isequal(scenario.Hd, conj(Hd)) && isequal(scenario.Hu, Hu) && isequal(scenario.Hsi, Hsi));
  assert(isequal(scenario.G, [0 0]));
  assert(isequal(scenario.downlinkMinSinrDb, [10; 10] / 3) && scenario.uplinkMinSinrDb == -2);
  assert(isequal(scenario.site, (1:5).'));
end

function a_maximum_is_proven(scenario, proof)
  best = fddas_maximise(scenario, 'users', 'active', [1 2 5], 'proof', proof);
  verdict = fddas_verify(scenario, proof);
  assert(verdict.verified && verdict.maximum.upperBound == best.upperBound);
  assert(isequal(verdict.maximum.active, [1; 2; 5]));
end

function result = indices_count_from_one(scenario, Hd)
  result = fddas_solve(scenario, 'method', 'fixed', 'active', [1 2 5]);
  assert(isequal(result.active, [1; 2; 5]) && isa(result.active, 'double'));
  assert(isequal(find(any(result.beamformers, 1)), [1 2 5]));
  gains = abs(Hd * result.beamformers.').^2;
  sinr = gains(1, 1) / (gains(1, 2) + scenario.downlinkNoiseW(1));
  assert(abs(10 * log10(sinr) - 10 / 3) < 1e-4);
end

function a_policy_is_checked(scenario, result)
  verdict = fddas_check(scenario, result);
  assert(verdict.passed && isequal(verdict.downlinkSinrDb, result.downlinkSinrDb));
  assert(verdict.totalPowerW == result.totalPowerW);
  weak = struct('active', result.active, 'beamformers', result.beamformers / 2, 'uplinkPowerW', result.uplinkPowerW);
  verdict = fddas_check(scenario, weak);
  assert(~verdict.passed && strcmp(verdict.findings(1).verdict, 'fails'));
end

function a_proof_is_verified(scenario, proof)
  result = fddas_solve(scenario, 'method', 'bnb', 'proof', proof, 'no_local_search', true);
  verdict = fddas_verify(scenario, proof);
  assert(strcmp(result.status, 'optimal') && ~result.options_localSearch && verdict.verified);
  assert(verdict.lowerBoundW <= result.totalPowerW && result.totalPowerW <= verdict.upperBoundW);
  verdict = fddas_verify(scenario, proof, 'gap', 0);
  assert(verdict.verified && ~verdict.withinGap);
end

function a_mask_selects_antennas(scenario, result)
  mask = logical([1 1 0 0 1]);
  masked = fddas_solve(scenario, 'method', 'fixed', 'active', mask);
  assert(isequal(masked.active, result.active));
  masked.active = mask;
  verdict = fddas_check(scenario, masked);
  assert(verdict.passed);
end

function the_program_keeps_only_the_users_libraries(folder)
  program = fullfile(folder, 'show paths.sh');
  file = fopen(program, 'w');
  fprintf(file, '%s\n', 'echo "error: <${LD_LIBRARY_PATH-unset}>" >&2; exit 2');
  fclose(file);
  restore_program = with_variable('FDDAS', ['sh "' program '"']); %#ok<NASGU>
  matlabs = '/opt/R2024b/sys/os/glnxa64:/opt/R2024b/sys/java/jre/glnxa64/jre/lib';
  restore_path = with_variable('LD_LIBRARY_PATH', matlabs); %#ok<NASGU>
  fails(@() fddas_generate(), 'fddas:input', '<unset>');
  setenv('LD_LIBRARY_PATH', [matlabs ':/my own/lib']);
  fails(@() fddas_generate(), 'fddas:input', '</my own/lib>');
end

function strings_and_tcsh_work(scenario, folder)
  stand_ins = fullfile(fileparts(mfilename('fullpath')), 'like_matlab');
  warning('off', 'Octave:shadowed-function', 'local');
  addpath(stand_ins);
  restore_path = onCleanup(@() rmpath(stand_ins));
  restore_folder = with_variable('TMPDIR', folder); %#ok<NASGU>
  assert(system('exit ! $?tcsh') == 0);
  scenario.format = string('fddas-scenario/2');
  scenario.receiver = string('mmse');
  path = fullfile(folder, 'mmse.json');
  fddas_save(string(path), scenario);
  assert(~isempty(strfind(fileread(path), '"mmse"')));
  fails(@() fddas_solve(scenario, string('method'), string('none')), 'fddas:input', 'but is ''none''');
end

function restore = with_variable(name, value)
  before = getenv(name);
  restore = onCleanup(@() setenv(name, before));
  setenv(name, value);
end

function a_scenario_survives_a_file(path)
  scenario = fddas_generate('seed', 3, 'antennas_per_site', 2, 'uplink_users', 0);
  fddas_save(path, scenario);
  assert(isequal(fddas_load(path), scenario));
end

function caps_go_in_and_loads_come_out(Hd, path)
  drawn = fddas_generate('antennas_per_site', 2, 'site_max_power_dbm', 30, 'dl_total_power_dbm', 40);
  assert(drawn.siteMaxPowerW == 1 && drawn.downlinkMaxPowerW == 10);
  scenario = fddas_from_channels(Hd, [], [], [], 'convention', 'paper', 'sites', 5, 'dl_total_power_dbm', 40);
  scenario.siteMaxPowerW = [Inf; 2; Inf; 3; Inf];
  fddas_save(path, scenario);
  assert(isequal(fddas_load(path), scenario));
  result = fddas_solve(scenario, 'method', 'fixed');
  loads = sum(abs(result.beamformers).^2, 1);
  assert(isequaln(result.capLoads_site, [2; 4; NaN]) && isequal(result.capLoads_capW, [2; 3; 10]));
  assert(norm(result.capLoads_loadW - [loads(2); loads(4); sum(loads)]) < 1e-12 * sum(loads));
  verdict = fddas_check(scenario, result);
  assert(verdict.passed);
end

function a_search_takes_a_cutoff_and_a_start(scenario, start)
  result = fddas_solve(scenario, 'method', 'bnb', 'cutoff_w', 0.5, 'start_policy', start);
  assert(strcmp(result.stopReason, 'cutoff') && result.lowerBoundW >= 0.5 && result.totalPowerW <= start.totalPowerW);
  assert(isequal(result.options_startPolicyBeamformers, start.beamformers));
  result = fddas_solve(scenario, 'startPolicy', struct('active', [2 5]));
  assert(isequal(result.options_startPolicyActive, [2; 5]));
end

function goals_are_maximised_and_checked(scenario)
  best = fddas_maximise(scenario, 'rate', 'no_targets', true, 'dl_weights', [1 / 3, 0], 'active', logical([1 1 0 0 1]));
  assert(isequal(best.active, [1; 2; 5]) && isequal(best.options_downlinkWeights, [1 / 3; 0]));
  assert(abs(best.value - best.downlinkRate(1) / 3 - best.uplinkRate) < 1e-9 && best.value <= best.upperBound);
  verdict = fddas_check(scenario, best);
  assert(verdict.passed && verdict.sumRate == best.sumRate && verdict.marginDb == best.marginDb);

  scenario.downlinkMinSinrDb(1) = 59;
  scenario.antennaMaxPowerW(:) = 1;
  best = fddas_maximise(scenario, 'users', 'active', 'all');
  assert(best.value == 2 && isequal(best.servedDownlink, 2) && isequal(best.servedUplink, 1));
  policy = struct('active', best.active, 'beamformers', best.beamformers, 'uplinkPowerW', best.uplinkPowerW);
  verdict = fddas_check(scenario, policy, 'no_targets', true);
  assert(verdict.passed && isequal(verdict.servedDownlink, 2) && verdict.marginDb == -Inf);
end

function infeasibility_is_a_status(scenario)
  scenario.antennaMaxPowerW(:) = 1e-9;
  result = fddas_solve(scenario);
  assert(strcmp(result.status, 'infeasible') && result.lowerBoundW == Inf && ~isfield(result, 'active'));
end

function bad_input_is_an_error(scenario)
  fails(@() fddas_solve(scenario, 'methd', 'bnb'), 'fddas:input', '--methd: is not an option here');
  fails(@() fddas_solve(scenario, 'active', [0 1]), 'fddas:input', 'start at 1');
  fails(@() fddas_solve(scenario, 'method'), 'fddas:input', 'pairs');
  restore = with_variable('FDDAS', tempname()); %#ok<NASGU>
  fails(@() fddas_generate(), 'fddas:failed', 'FDDAS');
end

function fails(call, identifier, text)
  try
    call();
  catch fault
    assert(strcmp(fault.identifier, identifier) && ~isempty(strfind(fault.message, text)), fault.message);
    return
  end
  error('expected an error with: %s', text);
end

function remove(folder)
  if exist('OCTAVE_VERSION', 'builtin')
    confirm_recursive_rmdir(false, 'local');
  end
  rmdir(folder, 's');
end
