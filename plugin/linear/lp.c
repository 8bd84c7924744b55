/* The one file that calls lp_solve. Nothing that it returns is trusted. */
#include "linear/lp.h"

#include "base/table.h"

#include <limits.h>
#include <math.h>
#include <pthread.h>
#include <sys/mman.h>
#include <time.h>

#ifdef HAVE_LPSOLVE_LP_LIB_H
#include <lpsolve/lp_lib.h>
#else
#include <lp_lib.h>
#endif

/* lp_solve has static variables, so one thread at a time makes, solves or deletes a program. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_once_t has_fork_handler = PTHREAD_ONCE_INIT;

/* A forked child lacks the thread that held the lock. lp_solve's variables are only defaults and
 * scratch, which the next program sets again. */
static void reinitialise_lock(void) {
    pthread_mutex_init(&lock, nullptr);
}

static void add_fork_handler(void) {
    pthread_atfork(nullptr, nullptr, reinitialise_lock);
}

/* Waiting obeys the budget. */
static bool acquire_lock(pnc_context *context) {
    pthread_once(&has_fork_handler, add_fork_handler);
    while (pthread_mutex_trylock(&lock) != 0) {
        if (!pnc_poll_budget(context))
            return false;
        nanosleep(&(struct timespec){0, 200000}, nullptr);
    }
    return true;
}

typedef struct {
    pnc_context *context;
    uint64_t work_per_iteration, max_iterations, iterations;
    size_t headroom; /* bytes */
} watch;

/* lp_solve crashes when an allocation fails. So it runs only while the system would still give it
 * several times what its program and the factors of a basis take. */
static bool has_headroom(const watch *program) {
    void *block = mmap(nullptr, program->headroom, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return block != MAP_FAILED
               ? munmap(block, program->headroom) == 0
               : PNC_FAIL(program->context, PNC_EXHAUSTED, 0,
                          "the system's memory ran out while %s", program->context->progress.phase);
}

/* An iteration reads the whole program, and what lies past the cache takes four times as long. */
static constexpr int CACHED_ITEMS = 100000;

/* lp_solve can cycle, so its iterations are bounded even when the work is not. */
static watch install_abort_callback(pnc_context *context, const pnc_system *system, uint64_t work) {
    const uint64_t size = (uint64_t)system->rows + pnc_count_rows(&system->columns);
    const size_t terms = system->columns.entries.count;
    const uint64_t items = size + terms, max = 1000 + 20 * size;
    const uint64_t each =
        64 + items / 4 + (items > CACHED_ITEMS ? (items - CACHED_ITEMS) * 3 / 4 : 0);
    const size_t dense = (size_t)system->rows * system->rows;
    const size_t fill = dense < 16 * terms ? dense : 16 * terms;
    return (watch){context, each, work / each < max ? work / each : max, 0,
                   (2 << 20) + 1024 * size + 256 * terms + 64 * fill};
}

static int __WINAPI should_abort(lprec *lp, void *data) {
    watch *program = data;
    const uint64_t iterations = (uint64_t)get_total_iter(lp);
    if (iterations > program->iterations) {
        program->context->work += (iterations - program->iterations) * program->work_per_iteration;
        program->iterations = iterations;
    }
    return !pnc_poll_budget(program->context) || program->iterations > program->max_iterations ||
           (iterations % 16 == 15 && !has_headroom(program));
}

/* A program with `rows` equations and no column yet, or nullptr. */
static lprec *start(uint32_t rows, size_t columns, watch *program) {
    lprec *lp = rows < INT_MAX / 4 && columns < INT_MAX / 4 && has_headroom(program)
                    ? make_lp((int)rows, 0)
                    : nullptr;
    if (!lp)
        return nullptr;
    set_verbose(lp, NEUTRAL);
    set_outputstream(lp, nullptr);
    set_outputfile(lp, "");
    for (int row = 1; row <= (int)rows; row++)
        set_constr_type(lp, row, EQ);
    resize_lp(lp, (int)rows, (int)columns);
    put_abortfunc(lp, should_abort, program);
    return lp;
}

/* Storage for one column in floating point. It begins with its cost, in row 0. */
typedef struct {
    const pnc_system *system;
    const pnc_scaling *scaling; /* nullptr for none */
    int *rows;
    double *values;
} column_store;

static bool make_store(pnc_context *context, column_store *store) {
    return PNC_NEW(context, store->rows, 1 + (size_t)store->system->rows) &&
           PNC_NEW(context, store->values, 1 + (size_t)store->system->rows);
}

static bool add_variable(lprec *lp, const column_store *store, uint32_t column, double cost) {
    const pnc_scaling *scaling = store->scaling;
    int count = 1;
    store->rows[0] = 0;
    store->values[0] = cost;
    PNC_EACH (entry, pnc_get_row(&store->system->columns, column)) {
        store->rows[count] = (int)entry->index + 1;
        store->values[count++] = pnc_int_to_scaled_double(
            entry->value, scaling ? scaling->rows[entry->index] + scaling->columns[column] : 0);
    }
    return add_columnex(lp, count, store->values, store->rows);
}

static void free_store(column_store *store) {
    pnc_free(store->rows);
    pnc_free(store->values);
}

/* Deletes a program, which may be nullptr, and gives the lock back. */
static void release_solver(lprec *lp) {
    if (lp)
        delete_lp(lp);
    pthread_mutex_unlock(&lock);
}

/* Adds every r, then every s. `owners` gets the column of each s. */
static bool add_variables(lprec *lp, const pnc_system *system, const column_store *store,
                          uint32_t *owners) {
    const uint32_t columns = pnc_count_rows(&system->columns);
    for (int bounded = 0; bounded < 2; bounded++)
        for (uint32_t j = 0; j < columns; j++) {
            if (bounded && pnc_is_free(system, j))
                continue;
            if (!add_variable(lp, store, j, -bounded))
                return false;
            if (bounded) {
                set_upbo(lp, get_Ncolumns(lp), 1);
                *owners++ = j;
            } else if (pnc_is_free(system, j)) {
                set_unbounded(lp, get_Ncolumns(lp));
            }
        }
    return true;
}

static void read_basis_hint(lprec *lp, const pnc_system *system, const uint32_t *owners, int *basis,
                            pnc_hint *hint) {
    const uint32_t rows = system->rows, columns = pnc_count_rows(&system->columns);
    hint->given = get_basis(lp, basis, FALSE);
    for (uint32_t i = 1; hint->given && i <= rows; i++) {
        const uint32_t variable = (uint32_t)abs(basis[i]) - 1;
        if (variable < rows)
            hint->slack[variable] = true;
        else if (variable - rows < columns)
            hint->roles[variable - rows] = PNC_BASIC_R;
        else if (variable - rows < (uint32_t)get_Ncolumns(lp))
            hint->roles[owners[variable - rows - columns]] = PNC_BASIC_S;
    }
}

bool pnc_suggest_basis(pnc_context *context, const pnc_system *system, const pnc_scaling *scaling,
                       pnc_hint *hint) {
    const size_t columns = pnc_count_rows(&system->columns);
    watch program = install_abort_callback(context, system, UINT64_MAX);
    column_store store = {system, scaling, nullptr, nullptr};
    uint32_t *owners = nullptr;
    int *basis = nullptr;
    if (make_store(context, &store) && PNC_NEW(context, owners, columns) &&
        PNC_NEW(context, basis, 1 + (size_t)system->rows) && acquire_lock(context)) {
        lprec *lp = start(system->rows, 2 * columns, &program);
        if (lp && add_variables(lp, system, &store, owners)) {
            /* With its default tolerance the dual simplex calls one such program in 70 infeasible.
             */
            set_epsd(lp, 1e-7);
            solve(lp); /* whatever its status: even a failed solve may leave a useful basis */
            read_basis_hint(lp, system, owners, basis, hint);
        }
        release_solver(lp);
    }
    free_store(&store);
    pnc_free(owners);
    pnc_free(basis);
    return !pnc_is_stopped(context);
}

bool pnc_suggest_small_flow(pnc_context *context, const pnc_system *system, uint64_t seed,
                            uint64_t work, bool *used) {
    const uint32_t columns = pnc_count_rows(&system->columns);
    watch program = install_abort_callback(context, system, work);
    pnc_scaling scaling = {0};
    column_store store = {system, &scaling, nullptr, nullptr};
    const bool is_scaled = pnc_count_entry_bits(system) > PNC_HARMLESS_BITS
                               ? pnc_scale_system(context, system, PNC_HARMLESS_BITS, &scaling)
                               : pnc_scale_rows(context, system, &scaling);
    if (is_scaled && make_store(context, &store) && acquire_lock(context)) {
        REAL *flow = nullptr;
        lprec *lp = start(system->rows, columns, &program);
        bool built = lp;
        for (uint32_t j = 0; built && j < columns; j++)
            built =
                add_variable(lp, &store, j, 1 + (double)(pnc_generate_random(&seed) % 1024) / 1024);
        if (built && set_lowbo(lp, 1, 1) && solve(lp) == OPTIMAL && get_ptr_variables(lp, &flow))
            for (uint32_t j = 0; j < columns; j++)
                used[j] = flow[j] > 1e-9;
        release_solver(lp);
    }
    free_store(&store);
    pnc_scaling_free(&scaling);
    return !pnc_is_stopped(context);
}

/* Minimises a subject to Cx + a >= vector and x >= 0. The duals add up to 1, which favours weights
 * on few rows. Each solve starts from the last basis.
 *
 * For ranges it minimises the sum of all a and b, subject to Cx + a - b = d and limits on d. With
 * one a for all rows, lp_solve took four times the pivots there, and often failed. */
struct pnc_bound_program {
    lprec *lp;
    const pnc_system *system;
    const bool *forbidden;
    watch watch;
};

/* After x: every d, every a and every b. */
static bool add_range_columns(lprec *lp, const column_store *store) {
    static const double costs[] = {0, 1, 1}, signs[] = {-1, 1, -1};
    for (uint32_t j = 0; j < pnc_count_rows(&store->system->columns); j++)
        if (!add_variable(lp, store, j, 0))
            return false;
    for (size_t kind = 0; kind < PNC_LENGTH(costs); kind++)
        for (int row = 1; row <= (int)store->system->rows; row++)
            if (!add_columnex(lp, 2, (double[]){costs[kind], signs[kind]}, (int[]){0, row}))
                return false;
    return true;
}

static bool add_bound_columns(lprec *lp, const column_store *store) {
    int count = 0;
    for (int row = 1; row <= (int)store->system->rows; row++)
        set_constr_type(lp, row, GE);
    for (uint32_t j = 0; j < pnc_count_rows(&store->system->columns); j++)
        if (!add_variable(lp, store, j, 0))
            return false;
    for (; count <= (int)store->system->rows; count++) {
        store->rows[count] = count;
        store->values[count] = 1;
    }
    return add_columnex(lp, count, store->values, store->rows);
}

bool pnc_bound_program_new(pnc_context *context, const pnc_system *system, const bool *forbidden,
                           pnc_bound_program **program) {
    constexpr int MAX_BITS = 30;
    constexpr int RANGE_WORK = 5; /* for the three columns of each row */

    if (context->methods[PNC_LP_SOLVE].is_disabled || pnc_count_entry_bits(system) > MAX_BITS)
        return true;
    if (!PNC_NEW(context, *program, 1))
        return false;
    **program = (pnc_bound_program){nullptr, system, forbidden,
                                    install_abort_callback(context, system, UINT64_MAX)};
    if (!forbidden)
        (*program)->watch.work_per_iteration += RANGE_WORK * (uint64_t)system->rows;
    return true;
}

void pnc_bound_program_announce(pnc_bound_program *program, uint32_t column) {
    if (program->lp)
        set_upbo(program->lp, (int)column + 1,
                 program->forbidden[column] ? 0 : get_infinite(program->lp));
}

static void drop_program(pnc_bound_program *program) {
    if (program->lp)
        delete_lp(program->lp);
    program->lp = nullptr;
}

static bool build_program(pnc_bound_program *program) {
    pnc_context *context = program->watch.context;
    const pnc_system *system = program->system;
    column_store store = {system, nullptr, nullptr, nullptr};
    if (make_store(context, &store) &&
        pnc_charge_work(context, 32 * program->watch.work_per_iteration))
        program->lp = start(system->rows,
                            pnc_count_rows(&system->columns) +
                                (program->forbidden ? 1 : 3 * (size_t)system->rows),
                            &program->watch);
    if (program->lp &&
        (program->forbidden ? add_bound_columns : add_range_columns)(program->lp, &store))
        set_scaling(program->lp, SCALE_NONE);
    else
        drop_program(program);
    for (uint32_t j = 0; program->forbidden && j < pnc_count_rows(&system->columns); j++)
        pnc_bound_program_announce(program, j);
    free_store(&store);
    return !pnc_is_stopped(context);
}

static bool get_ready(pnc_bound_program *program) {
    return (program->lp || build_program(program)) && has_headroom(&program->watch) &&
           pnc_charge_work(program->watch.context, 4000 + 32 * program->watch.work_per_iteration);
}

static bool suggest_weights(pnc_bound_program *program, double *weights, bool *found) {
    const uint32_t rows = program->system->rows;
    REAL *duals = nullptr;
    program->watch.iterations = 0;
    const bool solved = program->lp && solve(program->lp) == OPTIMAL;
    *found = !solved || get_objective(program->lp) > 1e-7;
    const bool given =
        solved && *found && get_ptr_sensitivity_rhs(program->lp, &duals, nullptr, nullptr);
    for (uint32_t p = 0; *found && p < rows; p++)
        weights[p] = given && isfinite(duals[p]) ? duals[p] : 0;
    /* After a solve that was cut short, lp_solve 5.5.2 may crash in the next. */
    if (!solved)
        drop_program(program);
    return !pnc_is_stopped(program->watch.context);
}

bool pnc_bound_program_suggest(pnc_bound_program *program, const double *vector, double *weights,
                               bool *found) {
    if (!acquire_lock(program->watch.context))
        return false;
    bool ok = get_ready(program);
    for (uint32_t p = 0; ok && program->lp && p < program->system->rows; p++)
        set_rh(program->lp, (int)p + 1, vector[p]);
    ok = ok && suggest_weights(program, weights, found);
    release_solver(nullptr);
    return ok;
}

/* Makes each row's own variable basic. That is the origin, which violates only a few ranges. From
 * lp_solve's default basis every row would need a pivot. */
static bool set_origin_basis(pnc_bound_program *program) {
    const uint32_t rows = program->system->rows,
                   columns = pnc_count_rows(&program->system->columns);
    PNC_SCOPED(pnc_free_at) int *basis = nullptr;
    if (!PNC_NEW(program->watch.context, basis, (size_t)rows + 1))
        return false;
    for (uint32_t row = 1; row <= rows; row++)
        basis[row] = -(int)(rows + columns + row);
    set_basis(program->lp, basis, FALSE);
    return true;
}

bool pnc_range_program_suggest(pnc_bound_program *program, const double *min, const double *max,
                               double *weights, double *counts, bool *found) {
    const uint32_t columns = pnc_count_rows(&program->system->columns);
    REAL *solution = nullptr;
    if (!acquire_lock(program->watch.context))
        return false;
    const bool is_new = !program->lp;
    bool ok = get_ready(program);
    for (uint32_t p = 0; ok && program->lp && p < program->system->rows; p++) {
        /* lp_solve goes wrong if a variable rests on an upper bound that becomes infinite. */
        if (isinf(max[p]))
            program->lp->is_lower[program->system->rows + columns + p + 1] = TRUE;
        set_bounds(program->lp, (int)(columns + p + 1), fmax(min[p], -get_infinite(program->lp)),
                   fmin(max[p], get_infinite(program->lp)));
    }
    if (ok && program->lp && is_new)
        ok = set_origin_basis(program);
    ok = ok && suggest_weights(program, weights, found);
    if (ok && !*found && get_ptr_variables(program->lp, &solution))
        memcpy(counts, solution, columns * sizeof *counts);
    release_solver(nullptr);
    return ok;
}

void pnc_bound_program_free(pnc_bound_program *program) {
    if (program && program->lp) {
        pthread_mutex_lock(&lock);
        release_solver(program->lp);
    }
    pnc_free(program);
}
