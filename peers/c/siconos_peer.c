/* An LCP solver of Siconos, named by the setting. Its own tolerance is the loosest power of ten at which
   the 2-norm of min(x, Mx + q) passes, found before the timing. It reports iterations for evaluations. */
#include <LinearComplementarityProblem.h>
#include <NonSmoothDrivers.h>
#include <NumericsMatrix.h>
#include <SolverOptions.h>
#include <lcp_cst.h>

#include "contender.h"

static const struct {
    const char *name;
    int id;
} solvers[] = {
    {"lemke", SICONOS_LCP_LEMKE}, {"pgs", SICONOS_LCP_PGS}, {"rpgs", SICONOS_LCP_RPGS}, {"psor", SICONOS_LCP_PSOR},
    {"cpg", SICONOS_LCP_CPG}, {"latin", SICONOS_LCP_LATIN}, {"newton-min", SICONOS_LCP_NEWTONMIN},
    {"newton-fb", SICONOS_LCP_NEWTON_FB_FBLSA}, {"newton-min-fb", SICONOS_LCP_NEWTON_MIN_FBLSA}, {"pivot", SICONOS_LCP_PIVOT},
};

static LinearComplementarityProblem lcp;
static double *rows, *x, *w, tolerance = TOLERANCE;
static int id;

static void solve(void) {
    SolverOptions *options = solver_options_create(id);
    options->dparam[SICONOS_DPARAM_TOL] = tolerance;
    options->iparam[SICONOS_IPARAM_MAX_ITER] = 2000;
    memset(x, 0, n * sizeof *x);
    memset(w, 0, n * sizeof *w);
    linearComplementarity_driver(&lcp, x, w, options);
    evaluations = options->iparam[SICONOS_IPARAM_ITER_DONE];
    solver_options_delete(options);
}

static double residual(void) {
    double squares = 0;
    for (int i = 0; i < n; i++) {
        double f = lcp.q[i];
        for (int j = 0; j < n; j++) f += rows[i * n + j] * x[j];
        squares += pow(f < x[i] ? f : x[i], 2);
    }
    return sqrt(squares);
}

int main(int argc, char **argv) {
    char path[256];
    arguments(argc, argv);
    for (size_t k = 0; k < sizeof solvers / sizeof *solvers; k++)
        if (strcmp(solvers[k].name, setting) == 0) id = solvers[k].id;
    snprintf(path, sizeof path, "../bin/%s.lcp", argv[2]);
    FILE *file = fopen(path, "rb");
    rows = malloc(sizeof *rows * n * (n + 3));
    if (!id || !file || fread(rows, sizeof *rows, n * (n + 1), file) != (size_t)n * (n + 1)) return 2;
    lcp = (LinearComplementarityProblem){.size = n, .M = NM_create(NM_DENSE, n, n), .q = rows + n * n};
    x = lcp.q + n, w = x + n;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) lcp.M->matrix0[j * n + i] = rows[i * n + j];

    for (solve(); !(residual() <= TOLERANCE); solve()) {
        if (!(residual() < 1e-3) || (tolerance /= 10) < 1e-20) {
            printf("0 %d %g\n", evaluations, residual());
            return 0;
        }
    }
    double seconds = repeat(solve);
    printf("%g %d %g\n", seconds, evaluations, residual());
}
