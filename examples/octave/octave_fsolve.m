% Octave's or MATLAB's fsolve as a solver for rootbench.
rootbench(@(F, x0, info) with_fsolve(F, x0, info));
