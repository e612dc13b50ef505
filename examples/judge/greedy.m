function active = greedy(scenario)
% Switches on each user's three strongest antennas.
  [~, strongest_first] = sort(abs([scenario.Hd; scenario.Hu]), 2, 'descend');
  active = unique(strongest_first(:, 1:min(3, end)));
end
