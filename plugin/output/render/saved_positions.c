/* Draws a net where its editor had it. */
#include "output/render/placement.h"

#include <math.h>

static constexpr int ROOMY = 84;
static constexpr int CLEARANCE = 30;
static constexpr int SAMPLES = 24;
static constexpr int BENDS = 15;
static constexpr int ON_A_NODE = 24;

static float compute_distance(pnc_point a, pnc_point b) {
    return hypotf(a.x - b.x, a.y - b.y);
}

static uint32_t count_nodes(const pnc_drawing *d) {
    return d->net->places + d->net->transitions;
}

/* By how much to stretch the net so that most nodes have capacity. */
static float choose_scale(const pnc_drawing *d) {
    float sum = 0, count = 0, labels = 0;
    for (uint32_t i = 0; i < count_nodes(d); i++) {
        float nearest = 4 * ROOMY;
        for (uint32_t k = 0; k < count_nodes(d); k++) {
            const float apart = compute_distance(d->boxes[i].centre, d->boxes[k].centre);
            nearest = apart > 0 && apart < nearest ? apart : nearest;
        }
        sum += isnan(d->boxes[i].centre.x) ? 0 : logf(nearest);
        count += isnan(d->boxes[i].centre.x) ? 0 : 1;
        labels += (float)((pnc_wrap_label(d, i).widest + 3) * PNC_LETTER_WIDTH);
    }
    return fminf(fmaxf(fmaxf(ROOMY, labels / count) / expf(sum / count), 0.5F), 8);
}

static bool is_taken(const pnc_drawing *d, uint32_t node) {
    for (uint32_t k = 0; k < node; k++)
        if (compute_distance(d->boxes[k].centre, d->boxes[node].centre) < PNC_NODE_SIZE + 2)
            return true;
    return false;
}

/* Nodes on one spot, such as the branches of WoPeD's operators, go above and below it. Those
 * without a position, such as the added transition, go below the net. Returns the scale. */
static float position_nodes(pnc_drawing *d) {
    float left = INFINITY, right = -INFINITY, bottom = -INFINITY;
    for (uint32_t i = 0; i < count_nodes(d); i++) {
        const pnc_node *node = pnc_get_node(d->net, i);
        d->boxes[i].centre = isnan(node->y) ? (pnc_point){NAN, NAN} : (pnc_point){node->x, node->y};
    }
    const float scale = choose_scale(d);
    for (pnc_box *box = d->boxes; box < d->boxes + count_nodes(d); box++) {
        box->centre = (pnc_point){box->centre.x * scale, box->centre.y * scale};
        left = fminf(left, box->centre.x);
        right = fmaxf(right, box->centre.x);
        bottom = fmaxf(bottom, box->centre.y);
    }
    for (uint32_t i = 0; i < count_nodes(d); i++) {
        pnc_point *centre = &d->boxes[i].centre;
        const bool is_stray = isnan(centre->x);
        *centre = is_stray ? (pnc_point){(left + right) / 2, bottom + 1.5F * ROOMY} : *centre;
        for (int step = 1; step < 16 && is_taken(d, i); step++)
            *(is_stray ? &centre->x : &centre->y) +=
                (float)(step % 2 ? -step : step) * (is_stray ? ROOMY : 0.75F * ROOMY);
    }
    return scale;
}

static pnc_point between(pnc_point a, pnc_point b, float fraction) {
    return (pnc_point){a.x + (b.x - a.x) * fraction, a.y + (b.y - a.y) * fraction};
}

/* How deeply the curve with this control point runs through other nodes. */
static float measure_obstruction(const pnc_drawing *d, const uint32_t ends[2], pnc_point control) {
    const pnc_point a = d->boxes[ends[0]].centre, b = d->boxes[ends[1]].centre;
    pnc_point samples[SAMPLES];
    float sum = 0;
    for (int i = 0; i < SAMPLES; i++) {
        const float fraction = (float)(i + 1) / (SAMPLES + 1);
        samples[i] =
            between(between(a, control, fraction), between(control, b, fraction), fraction);
    }
    const float reach =
        (compute_distance(a, control) + compute_distance(control, b)) / 2 + CLEARANCE;
    for (uint32_t k = 0; k < count_nodes(d); k++) {
        const pnc_point centre = d->boxes[k].centre;
        if (k == ends[0] || k == ends[1] || fabsf(centre.x - samples[SAMPLES / 2].x) > reach ||
            fabsf(centre.y - samples[SAMPLES / 2].y) > reach)
            continue;
        float nearest = CLEARANCE * CLEARANCE;
        for (int i = 0; i < SAMPLES; i++) {
            const float dx = samples[i].x - centre.x, dy = samples[i].y - centre.y;
            nearest = dx * dx + dy * dy < nearest ? dx * dx + dy * dy : nearest;
        }
        sum += CLEARANCE - sqrtf(nearest);
    }
    return sum;
}

/* Of ever wider bends to either side, the first that is free or else the least bad. An arc with an
 * opposite keeps to its own side. */
static bool route_arc(pnc_context *context, pnc_drawing *d, const uint32_t ends[2],
                      bool has_opposite, pnc_path *path) {
    const pnc_point a = d->boxes[ends[0]].centre, b = d->boxes[ends[1]].centre,
                    middle = between(a, b, 0.5F);
    const float length = fmaxf(compute_distance(a, b), 1), unit = fmaxf(28, length / 12);
    pnc_point best = middle;
    float min = INFINITY;
    for (int i = has_opposite; i < BENDS && min > (float)i; i += 1 + has_opposite) {
        const int steps = i % 2 ? (i + 1) / 2 : -i / 2;
        const float bend = (float)steps * unit / length;
        const pnc_point control = {middle.x + (b.y - a.y) * bend, middle.y - (b.x - a.x) * bend};
        const float own = measure_obstruction(d, ends, control) + (float)i;
        best = own < min ? control : best;
        min = fminf(own, min);
        context->work += count_nodes(d);
    }
    const pnc_point from = pnc_find_outline_point(d, ends[0], best),
                    to = pnc_find_outline_point(d, ends[1], best);
    *path = (pnc_path){d->points.count, 4};
    return PNC_PUSH(context, d->points, from) &&
           PNC_PUSH(context, d->points, between(from, best, 2.0F / 3)) &&
           PNC_PUSH(context, d->points, between(to, best, 2.0F / 3)) &&
           PNC_PUSH(context, d->points, to) && pnc_charge_work(context, 1);
}

static bool add_segment(pnc_context *context, pnc_drawing *d, pnc_point to) {
    const pnc_point from = d->points.items[d->points.count - 1];
    return PNC_PUSH(context, d->points, between(from, to, 1.0F / 3)) &&
           PNC_PUSH(context, d->points, between(from, to, 2.0F / 3)) &&
           PNC_PUSH(context, d->points, to);
}

static pnc_point scale_point(const pnc_drawing *d, pnc_point bend, float scale) {
    return (pnc_point){(bend.x - d->graphics->inset) * scale,
                       (bend.y - d->graphics->inset) * scale};
}

/* Points that lie on a node are the arc's ends, and no bends. The path stays empty without any. */
static bool follow_bends(pnc_context *context, pnc_drawing *d, const uint32_t ends[2], float scale,
                         pnc_path *path) {
    const float near = fmaxf(ON_A_NODE * scale, PNC_NODE_SIZE * 0.7F);
    size_t first = 0, end = 0;
    const pnc_point *bends = pnc_find_bends(
        context, d->graphics, pnc_get_string(&d->net->ids, pnc_get_node(d->net, ends[0])->id),
        pnc_get_string(&d->net->ids, pnc_get_node(d->net, ends[1])->id), &end);
    while (first < end &&
           compute_distance(scale_point(d, bends[first], scale), d->boxes[ends[0]].centre) < near)
        first++;
    while (first < end &&
           compute_distance(scale_point(d, bends[end - 1], scale), d->boxes[ends[1]].centre) < near)
        end--;
    if (first == end)
        return true;
    *path = (pnc_path){d->points.count, 4 + 3 * (end - first)};
    bool ok = PNC_PUSH(context, d->points,
                       pnc_find_outline_point(d, ends[0], scale_point(d, bends[first], scale)));
    for (size_t i = first; ok && i < end; i++)
        ok = add_segment(context, d, scale_point(d, bends[i], scale));
    return ok &&
           add_segment(context, d,
                       pnc_find_outline_point(d, ends[1], scale_point(d, bends[end - 1], scale)));
}

bool pnc_load_saved_layout(pnc_context *context, pnc_drawing *d) {
    const pnc_net *net = d->net;
    bool ok = true;
    const float scale = position_nodes(d);
    for (uint32_t t = 0; ok && t < net->transitions; t++)
        for (pnc_direction side = PNC_FORWARD; side <= PNC_BACKWARD; side++)
            PNC_EACH (arc, pnc_get_preset(net, side, t)) {
                uint32_t ends[2];
                ends[side] = arc->index;
                ends[pnc_reverse_direction(side)] = net->places + t;
                pnc_path *path = &d->paths[pnc_get_arc_number(net, side, arc)];
                ok = ok && follow_bends(context, d, ends, scale, path) &&
                     (path->count ||
                      route_arc(context, d, ends,
                                pnc_span_has(pnc_get_postset(net, side, t), arc->index), path));
            }
    return ok;
}
