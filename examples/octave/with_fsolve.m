function result = with_fsolve(F, x0, info)
  % The tests of fsolve are relative, so ask for more than the tolerance.
  options = optimset('TolFun', 1e-14, 'TolX', 1e-14, 'Display', 'off', ...
    'MaxIter', info.max_iterations, 'MaxFunEvals', info.max_evaluations);
  [result.x, ~, ~, output] = fsolve(F, x0, options);
  result.iterations = output.iterations;
end
