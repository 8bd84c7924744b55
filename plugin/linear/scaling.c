/* Curtis and Reid's scaling: least squares on the logarithms of the entries. Rows and columns are
 * the nodes of a graph, and entries its edges. A spanning tree makes its own entries 1, and from
 * there on nothing depends on the units, however early the iteration stops. */
#include "linear/scaling.h"

#include <math.h>

static constexpr int MAX_ITERATIONS = 40;
static constexpr int MAX_REWEIGHTINGS = 24;
static constexpr int SMALL_BITS = 2; /* below 1, from where an entry has less weight */

typedef struct {
    uint32_t row, column; /* as nodes: the rows come first */
    double size;          /* the logarithm, as scaled so far */
    double weight;
} edge;

typedef struct {
    pnc_context *context;
    size_t nodes, edge_count;
    edge *edges;
    /* By node */
    double *exponents, *change, *degree, *residual, *direction, *product;
} balancer;

size_t pnc_count_entry_bits(const pnc_system *system) {
    size_t max = 0;
    PNC_EACH (entry, pnc_get_span(&system->columns.entries))
        if (pnc_int_count_bits(entry->value) > max)
            max = pnc_int_count_bits(entry->value);
    return max;
}

static double get_log_magnitude(pnc_int value) {
    const long bits = (long)pnc_int_count_bits(value);
    return (double)bits + log2(fabs(pnc_int_to_scaled_double(value, -bits)));
}

static void apply_change(balancer *b) {
    for (edge *e = b->edges; e < b->edges + b->edge_count; e++)
        e->size += b->change[e->row] + b->change[e->column];
    for (size_t i = 0; i < b->nodes; i++) {
        b->exponents[i] += b->change[i];
        b->change[i] = 0;
    }
}

/* Breadth first, from each node that is not yet reached. */
static bool follow_tree(balancer *b, const pnc_system *system) {
    pnc_matrix rows = {0};
    uint32_t *queue = nullptr;
    bool *is_reached = nullptr;
    const bool ok = pnc_matrix_transpose(b->context, &system->columns, system->rows, &rows) &&
                    PNC_NEW(b->context, queue, b->nodes) &&
                    PNC_NEW(b->context, is_reached, b->nodes);
    for (uint32_t root = 0, first = 0, end = 0; ok && root < b->nodes; root++) {
        if (is_reached[root])
            continue;
        is_reached[root] = true;
        for (queue[end++] = root; first < end; first++) {
            const uint32_t node = queue[first];
            const bool is_row = node < system->rows;
            PNC_EACH (entry, is_row ? pnc_get_row(&rows, node)
                                    : pnc_get_row(&system->columns, node - system->rows)) {
                const uint32_t other = is_row ? system->rows + entry->index : entry->index;
                if (is_reached[other])
                    continue;
                is_reached[other] = true;
                b->change[other] = -b->change[node] - get_log_magnitude(entry->value);
                queue[end++] = other;
            }
        }
    }
    pnc_matrix_free(&rows);
    pnc_free(queue);
    pnc_free(is_reached);
    return ok;
}

/* The squared length of the residual, by which conjugate gradients steer. */
static double measure_imbalance(const balancer *b) {
    double sum = 0;
    for (size_t i = 0; i < b->nodes; i++)
        sum += b->residual[i] * b->residual[i] / b->degree[i];
    return sum;
}

/* Moves `change` along `direction`, as far as lowers the sum of squares. Returns by how much. */
static double run_ranking_function_step(balancer *b, double length) {
    double curvature = 0;
    memset(b->product, 0, b->nodes * sizeof *b->product);
    for (const edge *e = b->edges; e < b->edges + b->edge_count; e++) {
        const double sum = b->direction[e->row] + b->direction[e->column];
        b->product[e->row] += e->weight * sum;
        b->product[e->column] += e->weight * sum;
        curvature += e->weight * sum * sum;
    }
    const double step = curvature > 0 ? length / curvature : 0;
    for (size_t i = 0; i < b->nodes; i++) {
        b->change[i] += step * b->direction[i];
        b->residual[i] -= step * b->product[i];
    }
    return step * length;
}

/* Lowers the weighted sum of the squared sizes by conjugate gradients. They soon even out what
 * differs between neighbours, and a slow drift does no harm. *gain gets the share of that sum which
 * went. */
static bool fit_exponents(balancer *b, double *gain) {
    double squares = 1, gained = 0, before = INFINITY;
    for (size_t i = 0; i < b->nodes; i++) {
        b->degree[i] = 1e-30;
        b->residual[i] = b->direction[i] = 0;
    }
    for (const edge *e = b->edges; e < b->edges + b->edge_count; e++) {
        b->degree[e->row] += e->weight;
        b->degree[e->column] += e->weight;
        b->residual[e->row] -= e->weight * e->size;
        b->residual[e->column] -= e->weight * e->size;
        squares += e->weight * e->size * e->size;
    }
    for (size_t k = 0; k < MAX_ITERATIONS; k++) {
        const double length = measure_imbalance(b);
        if (length < 1e-6)
            break;
        for (size_t i = 0; i < b->nodes; i++)
            b->direction[i] = b->residual[i] / b->degree[i] + length / before * b->direction[i];
        gained += run_ranking_function_step(b, length);
        before = length;
        if (!pnc_charge_work(b->context, b->edge_count + b->nodes))
            return false;
    }
    *gain = gained / squares;
    apply_change(b);
    return true;
}

/* A tiny entry is as harmless as none, but a large one hides the rest of its row and its column.
 * These weights make a tiny one count by its size, and not its square. Says whether any entry is
 * far enough from 1 to matter. */
static bool discount_tiny_entries(balancer *b) {
    bool any = false;
    for (edge *e = b->edges; e < b->edges + b->edge_count; e++) {
        e->weight = SMALL_BITS / fmax(SMALL_BITS, -e->size);
        any |= fabs(e->size) > PNC_HARMLESS_BITS;
    }
    return any;
}

static bool balance_system(balancer *b, const pnc_system *system) {
    double **const vectors[] = {&b->exponents, &b->change,    &b->degree,
                                &b->residual,  &b->direction, &b->product};
    double gain = 1;
    bool ok = PNC_NEW(b->context, b->edges, system->columns.entries.count);
    for (size_t i = 0; ok && i < PNC_LENGTH(vectors); i++)
        ok = PNC_NEW(b->context, *vectors[i], b->nodes);
    if (!ok || !follow_tree(b, system))
        return false;
    for (uint32_t j = 0; j < pnc_count_rows(&system->columns); j++)
        PNC_EACH (entry, pnc_get_row(&system->columns, j))
            b->edges[b->edge_count++] =
                (edge){entry->index, system->rows + j, get_log_magnitude(entry->value), 1};
    apply_change(b);
    ok = fit_exponents(b, &gain);
    for (size_t round = 0;
         ok && round < MAX_REWEIGHTINGS && (!round || gain > 1e-5) && discount_tiny_entries(b);
         round++)
        ok = fit_exponents(b, &gain);
    /* A column whose largest entry still stands out shrinks. */
    for (const edge *e = b->edges; e < b->edges + b->edge_count; e++)
        b->change[e->column] = fmin(b->change[e->column], PNC_HARMLESS_BITS - e->size);
    apply_change(b);
    return ok;
}

static bool start_scaling(pnc_context *context, const pnc_system *system, pnc_scaling *scaling) {
    return PNC_NEW(context, scaling->rows, system->rows) &&
           PNC_NEW(context, scaling->columns, pnc_count_rows(&system->columns)) &&
           PNC_NEW(context, scaling->remainders, pnc_count_rows(&system->columns));
}

static bool equilibrate_rows(pnc_context *context, const pnc_system *system, pnc_scaling *scaling) {
    for (uint32_t p = 0; p < system->rows; p++)
        scaling->rows[p] = 1;
    for (uint32_t j = 0; j < pnc_count_rows(&system->columns); j++)
        PNC_EACH (entry, pnc_get_row(&system->columns, j)) {
            const long exponent = 1 - (long)pnc_int_count_bits(entry->value) - scaling->columns[j];
            if (exponent < scaling->rows[entry->index])
                scaling->rows[entry->index] = exponent;
        }
    return pnc_charge_work(context, 4 * system->columns.entries.count);
}

static void round_columns(const double *exponents, uint32_t columns, double harmless_bits,
                          pnc_scaling *scaling) {
    double min = INFINITY, max = -INFINITY;
    for (uint32_t j = 0; j < columns; j++) {
        min = fmin(min, exponents[j]);
        max = fmax(max, exponents[j]);
    }
    for (uint32_t j = 0; j < columns && max - min >= harmless_bits; j++) {
        scaling->columns[j] = lround(exponents[j] - min);
        scaling->remainders[j] = exponents[j] - min - (double)scaling->columns[j];
    }
}

bool pnc_scale_system(pnc_context *context, const pnc_system *system, double harmless_bits,
                      pnc_scaling *scaling) {
    balancer b = {.context = context,
                  .nodes = (size_t)system->rows + pnc_count_rows(&system->columns)};
    const bool ok = start_scaling(context, system, scaling) && balance_system(&b, system);
    if (ok)
        round_columns(b.exponents + system->rows, pnc_count_rows(&system->columns), harmless_bits,
                      scaling);
    void *const blocks[] = {b.edges,    b.exponents, b.change, b.degree,
                            b.residual, b.direction, b.product};
    for (size_t i = 0; i < PNC_LENGTH(blocks); i++)
        pnc_free(blocks[i]);
    return ok && equilibrate_rows(context, system, scaling);
}

bool pnc_scale_rows(pnc_context *context, const pnc_system *system, pnc_scaling *scaling) {
    return start_scaling(context, system, scaling) && equilibrate_rows(context, system, scaling);
}

void pnc_scaling_free(pnc_scaling *scaling) {
    pnc_free(scaling->rows);
    pnc_free(scaling->columns);
    pnc_free(scaling->remainders);
}
