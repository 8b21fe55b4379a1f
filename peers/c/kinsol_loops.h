/* Debian 12 compiles SUNDIALS without optimisation. So every loop of length n that KINSOL runs is
   replaced here, through its tables of operations: the vector operations by plain loops, and the
   band solver by LAPACK's tridiagonal one. */
#define EACH for (int i = 0; i < n; i++)
#define AT(v) ((double *)NV_DATA_S(v))[i]
#define SUM(term)                                     \
    double sum = 0;                                   \
    _Pragma("omp simd reduction(+ : sum)") EACH sum += (term)

static void linear_sum(double a, N_Vector x, double b, N_Vector y, N_Vector z) {
    double *u = NV_DATA_S(x), *v = NV_DATA_S(y), *w = NV_DATA_S(z);
#pragma omp simd
    EACH w[i] = a * u[i] + b * v[i];
}
static void constant(double c, N_Vector z) { EACH AT(z) = c; }
static void product(N_Vector x, N_Vector y, N_Vector z) { EACH AT(z) = AT(x) * AT(y); }
static void quotient(N_Vector x, N_Vector y, N_Vector z) { EACH AT(z) = AT(x) / AT(y); }
static void scale(double c, N_Vector x, N_Vector z) { EACH AT(z) = c * AT(x); }
static void magnitude(N_Vector x, N_Vector z) { EACH AT(z) = fabs(AT(x)); }
static void inverse(N_Vector x, N_Vector z) { EACH AT(z) = 1 / AT(x); }
static double dot(N_Vector x, N_Vector y) { SUM(AT(x) * AT(y)); return sum; }
static double one_norm(N_Vector x) { SUM(fabs(AT(x))); return sum; }
static double weighted_norm(N_Vector x, N_Vector w) { SUM(AT(x) * AT(w) * AT(x) * AT(w)); return sqrt(sum); }

static double max_norm(N_Vector x) {
    double most = 0, *v = NV_DATA_S(x);
#pragma omp simd reduction(max : most)
    EACH most = fabs(v[i]) > most ? fabs(v[i]) : most;
    return most;
}

static double least(N_Vector x) {
    double low = INFINITY, *v = NV_DATA_S(x);
#pragma omp simd reduction(min : low)
    EACH low = v[i] < low ? v[i] : low;
    return low;
}

/* Clones of x inherit these. */
static void replace_vector_loops(N_Vector x) {
    N_Vector_Ops o = x->ops;
    o->nvlinearsum = linear_sum, o->nvconst = constant, o->nvprod = product, o->nvdiv = quotient;
    o->nvscale = scale, o->nvabs = magnitude, o->nvinv = inverse, o->nvdotprod = dot;
    o->nvl1norm = one_norm, o->nvwl2norm = weighted_norm, o->nvmaxnorm = max_norm, o->nvmin = least;
}

void dgttrf_(int *n, double *below, double *main, double *above, double *fill, int *pivots, int *info);
void dgttrs_(char *trans, int *n, int *columns, double *below, double *main, double *above, double *fill, int *pivots,
             double *b, int *stride, int *info, size_t trans_length);

static double *factors;
static int *pivots;

static int zero(SUNMatrix m) {
    memset(SM_DATA_B(m), 0, SM_LDATA_B(m) * sizeof(double));
    return 0;
}

static int factor(SUNLinearSolver s, SUNMatrix m) {
    int info;
    EACH {
        double *column = SM_COLUMN_B(m, i);
        factors[i] = column[1], factors[n + i] = column[0];
        if (i > 0) factors[2 * n + i - 1] = column[-1];
    }
    dgttrf_(&n, factors, factors + n, factors + 2 * n, factors + 3 * n, pivots, &info);
    return info ? SUNLS_LUFACT_FAIL : SUNLS_SUCCESS;
}

static int substitute(SUNLinearSolver s, SUNMatrix m, N_Vector x, N_Vector b, double tolerance) {
    int one = 1, info;
    scale(1, b, x);
    dgttrs_("N", &n, &one, factors, factors + n, factors + 2 * n, factors + 3 * n, pivots, NV_DATA_S(x), &n, &info, 1);
    return SUNLS_SUCCESS;
}

static void replace_band_loops(SUNLinearSolver s, SUNMatrix m) {
    if (!factors) factors = malloc(4 * n * sizeof *factors), pivots = malloc(n * sizeof *pivots);
    m->ops->zero = zero, s->ops->setup = factor, s->ops->solve = substitute;
}
