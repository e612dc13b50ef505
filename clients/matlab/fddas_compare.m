function comparison = fddas_compare(old, new, varargin)
%FDDAS_COMPARE Compare two CSV tables cell by cell, as a snapshot test does.
%   comparison = fddas_compare('stored.csv', results.summaryCsv, 'tolerance', 1e-3);
%   assert(comparison.agree, '%s', comparison.message)
%
%   The names are the options of "fddas compare --help". comparison.cells lists the cells that moved.
  [folder, cleanup] = scratch_folder(); %#ok<ASGLU>
  comparison = run_for_verdict({'compare', path_word(old), path_word(new)}, varargin, folder);
end
