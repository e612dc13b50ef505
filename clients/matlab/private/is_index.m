function answer = is_index(name)
% Whether an option or a variable holds indices, which the program counts from 0 and MATLAB from 1.
  answer = any(strcmp(name, {'active', 'options_active', 'options_startPolicyActive', 'site', 'capLoads_site', ...
                             'servedDownlink', 'servedUplink'}));
end
