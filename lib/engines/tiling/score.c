#include "engines/tiling/score.h"

#include "numeric/order.h"
#include "runtime/scalar.h"

bool pp_chain_accepts(pp_chain *chain, pp_move move, double log_ratio)
{
    /* exp(-40) is below the least uniform number, so no draw is spent on such a move. */
    const bool accepted =
        log_ratio >= 0 || (log_ratio > -40 && pp_chain_uniform(chain) < exp(log_ratio));
    chain->tried[move]++;
    chain->accepted[move] += accepted;
    return accepted;
}

bool pp_commit_or_undo(pp_chain *chain, pp_move move, double log_ratio)
{
    const bool accepted = pp_chain_accepts(chain, move, log_ratio);
    if (accepted) {
        pp_dynamic_voronoi_commit(&chain->voronoi);
    } else {
        pp_dynamic_voronoi_undo(&chain->voronoi);
    }
    return accepted;
}

double pp_border_length(const pp_chain *chain, const pp_list *polygon, size_t class_,
                        uint32_t skipped)
{
    const pp_corner *corners = polygon->items;
    double length = 0;
    for (size_t i = 0, before = polygon->count - 1; i < polygon->count; before = i++) {
        const uint32_t other = corners[before].tag;
        if (other != PP_NO_TILE && chain->classes[other] != class_ && other != skipped) {
            length += pp_side_length(&corners[before], &corners[i]);
        }
    }
    return length;
}

double pp_score_change(const pp_chain *chain, size_t first)
{
    const pp_dynamic_voronoi *voronoi = &chain->voronoi;
    const uint32_t skipped = first > 0 ? voronoi->journal[0].tile : PP_NO_TILE;
    double change = 0;
    for (const pp_journal_entry *entry = voronoi->journal + first;
         entry < voronoi->journal + voronoi->touched; entry++) {
        const pp_voronoi_tile *tile = &voronoi->tiles[entry->tile];
        const size_t class_ = chain->classes[entry->tile];
        change += chain->plan->model->score(chain, &tile->contents, class_) -
                  chain->plan->model->score(chain, &entry->contents, class_);
        if (chain->edge_cost > 0) { /* a side that has changed is met from both its tiles */
            change -= chain->edge_cost / 2 *
                      (pp_border_length(chain, &tile->polygon.corners, class_, skipped) -
                       pp_border_length(chain, &entry->corners, class_, skipped));
        }
    }
    return change;
}

double pp_score_any_class(pp_chain *chain, uint32_t index, uint8_t *drawn)
{
    const pp_tile_model *model = chain->plan->model;
    const pp_voronoi_tile *tile = &chain->voronoi.tiles[index];
    if (model->classes == 1) {
        return model->score(chain, &tile->contents, 0);
    }
    double terms[PP_MOST_CLASSES];
    double highest = -INFINITY;
    for (size_t c = 0; c < model->classes; c++) {
        terms[c] =
            model->score(chain, &tile->contents, c) -
            chain->edge_cost * pp_border_length(chain, &tile->polygon.corners, c, PP_NO_TILE);
        highest = pp_max(highest, terms[c]);
    }
    double total = 0;
    for (size_t c = 0; c < model->classes; c++) {
        terms[c] = total += model->class_priors[c] * exp(terms[c] - highest);
    }
    if (drawn) {
        *drawn = (uint8_t)pp_draw_by_weight(&chain->random, terms, model->classes);
    }
    return highest + log(total);
}
