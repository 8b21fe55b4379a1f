/* Three tridiagonal problems of La Cruz, Martinez and Raydan, with their default starts. */
#include "contender.h"

typedef struct {
    const char *id;
    double start;
    void (*f)(double *restrict f, const double *restrict x);
    void (*row)(double j[3], const double *x, int i); /* the entries of row i */
} Problem;

static double at(const double *x, int i) { return i < 0 || i >= n ? 0 : x[i]; }

static void f11(double *restrict f, const double *restrict x) {
    f[0] = (3 - 0.5 * x[0]) * x[0] - 2 * x[1] + 1;
    for (int i = 1; i < n - 1; i++) f[i] = (3 - 0.5 * x[i]) * x[i] - x[i - 1] - 2 * x[i + 1] + 1;
    f[n - 1] = (3 - 0.5 * x[n - 1]) * x[n - 1] - x[n - 2] + 1;
}

static void row11(double j[3], const double *x, int i) { j[0] = -1, j[1] = 3 - x[i], j[2] = -2; }

static void f12(double *restrict f, const double *restrict x) {
    f[0] = 3 * x[0] * x[0] * x[0] + 2 * x[1] - 5 + sin(x[0] - x[1]) * sin(x[0] + x[1]);
    for (int i = 1; i < n - 1; i++)
        f[i] = -x[i - 1] * exp(x[i - 1] - x[i]) + x[i] * (4 + 3 * x[i] * x[i]) + 2 * x[i + 1] +
               sin(x[i] - x[i + 1]) * sin(x[i] + x[i + 1]) - 8;
    f[n - 1] = -x[n - 2] * exp(x[n - 2] - x[n - 1]) + 4 * x[n - 1] - 3;
}

static void row12(double j[3], const double *x, int i) {
    double e = i > 0 ? exp(x[i - 1] - x[i]) : 0;
    j[0] = -(1 + at(x, i - 1)) * e;
    j[1] = at(x, i - 1) * e + (i > 0 ? 4 : 0) + (i < n - 1 ? 9 * x[i] * x[i] + sin(2 * x[i]) : 0);
    j[2] = 2 - sin(2 * at(x, i + 1));
}

static void f40(double *restrict f, const double *restrict x) {
    double h = 1.0 / (n + 1);
    f[0] = x[0] - exp(cos(h * (x[0] + x[1])));
    for (int i = 1; i < n - 1; i++) f[i] = x[i] - exp(cos(h * (x[i - 1] + x[i] + x[i + 1])));
    f[n - 1] = x[n - 1] - exp(cos(h * (x[n - 2] + x[n - 1])));
}

static void row40(double j[3], const double *x, int i) {
    double h = 1.0 / (n + 1), t = h * (at(x, i - 1) + x[i] + at(x, i + 1));
    j[0] = j[2] = h * sin(t) * exp(cos(t));
    j[1] = 1 + j[0];
}

static const Problem problems[] = {{"lacruz/f11", -1, f11, row11}, {"lacruz/f12", 0, f12, row12}, {"lacruz/f40", 1.5, f40, row40}};
static const Problem *problem;
static double residual;

static void choose(int argc, char **argv) {
    arguments(argc, argv);
    for (size_t k = 0; k < sizeof problems / sizeof *problems; k++)
        if (strcmp(problems[k].id, argv[2]) == 0) problem = &problems[k];
    if (!problem) exit(2);
}

/* Neither library stops on the 2-norm of F, so the callback ends the run by returning -1 as soon as that passes. */
static int evaluate(double *f, const double *x) {
    double squares = 0;
    problem->f(f, x);
    evaluations++;
#pragma omp simd reduction(+ : squares)
    for (int i = 0; i < n; i++) squares += f[i] * f[i];
    residual = sqrt(squares);
    return residual <= TOLERANCE ? -1 : 0;
}
