/* MINPACK's hybrd. The setting is dense or band, and the factor of the first trust region. */
#include <cminpack-1/cminpack.h>

#include "problems.h"

static int callback(void *data, int size, const double *x, double *f, int flag) { return evaluate(f, x); }

static void solve(void) {
    int width = has("band") ? 1 : n - 1, triangle = n * (n + 1) / 2, calls;
    double *x = malloc(sizeof *x * (8 * n + n * n + triangle));
    double *f = x + n, *scale = f + n, *qtf = scale + n, *w = qtf + n, *jacobian = w + 4 * n, *r = jacobian + n * n;
    for (int i = 0; i < n; i++) x[i] = problem->start;
    hybrd(callback, NULL, n, x, f, 0, 200 * (n + 1), width, width, 0, scale, 1, atof(strchr(setting, ',') + 1), 0, &calls,
          jacobian, n, r, triangle, qtf, w, w + n, w + 2 * n, w + 3 * n);
    free(x);
}

int main(int argc, char **argv) {
    choose(argc, argv);
    double seconds = repeat(solve);
    printf("%g %d %g\n", seconds, evaluations, residual);
}
