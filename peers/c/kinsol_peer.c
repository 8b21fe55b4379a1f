/* KINSOL. The setting is the linear solver; plain or search; the size of the Krylov space, or the
   iterations between band Jacobians; and the forcing term, or where the Jacobian comes from. */
#include <kinsol/kinsol.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_band.h>
#include <sunlinsol/sunlinsol_spbcgs.h>
#include <sunlinsol/sunlinsol_spgmr.h>
#include <sunmatrix/sunmatrix_band.h>

#include "problems.h"

#include "kinsol_loops.h"

static SUNContext context;

static int callback(N_Vector x, N_Vector f, void *data) { return evaluate(NV_DATA_S(f), NV_DATA_S(x)); }

static int jacobian(N_Vector x, N_Vector f, SUNMatrix m, void *data, N_Vector a, N_Vector b) {
    for (int i = 0; i < n; i++) {
        double j[3];
        problem->row(j, NV_DATA_S(x), i);
        if (i > 0) SM_ELEMENT_B(m, i, i - 1) = j[0];
        SM_ELEMENT_B(m, i, i) = j[1];
        if (i < n - 1) SM_ELEMENT_B(m, i, i + 1) = j[2];
    }
    return 0;
}

static void solve(void) {
    int number = atoi(strchr(strchr(setting, ',') + 1, ',') + 1);
    N_Vector x = N_VNew_Serial(n, context);
    replace_vector_loops(x);
    N_Vector ones = N_VClone(x);
    N_VConst(problem->start, x);
    N_VConst(1, ones);
    void *kinsol = KINCreate(context);
    KINSetErrFile(kinsol, NULL);
    KINInit(kinsol, callback, x);
    KINSetFuncNormTol(kinsol, 1e-300);
    KINSetScaledStepTol(kinsol, 1e-300);
    KINSetMaxNewtonStep(kinsol, 1e300);
    SUNMatrix m = has("band") ? SUNBandMatrix(n, 1, 1, context) : NULL;
    SUNLinearSolver linear = m              ? SUNLinSol_Band(x, m, context)
                             : has("gmres") ? SUNLinSol_SPGMR(x, SUN_PREC_NONE, number, context)
                                            : SUNLinSol_SPBCGS(x, SUN_PREC_NONE, number, context);
    if (m) replace_band_loops(linear, m);
    KINSetLinearSolver(kinsol, linear, m);
    if (m) KINSetMaxSetupCalls(kinsol, number);
    if (has("exact")) KINSetJacFn(kinsol, jacobian);
    KINSetEtaForm(kinsol, has("eta2") ? KIN_ETACHOICE2 : has("constant") ? KIN_ETACONSTANT : KIN_ETACHOICE1);
    KINSol(kinsol, x, has("search") ? KIN_LINESEARCH : KIN_NONE, ones, ones);
    KINFree(&kinsol);
    SUNLinSolFree(linear);
    if (m) SUNMatDestroy(m);
    N_VDestroy(x);
    N_VDestroy(ones);
}

int main(int argc, char **argv) {
    choose(argc, argv);
    SUNContext_Create(NULL, &context);
    double seconds = repeat(solve);
    printf("%g %d %g\n", seconds, evaluations, residual);
}
