/* Undirected graphs. */
#ifndef PP_GEOMETRY_GRAPH_H
#define PP_GEOMETRY_GRAPH_H

#include "core/list.h"

#include <stdint.h>

typedef struct {
    uint32_t a, b;
} pp_link;

/* Node i's neighbours are at starts[i] up to starts[i + 1]. */
typedef struct {
    size_t count;
    size_t *starts;
    uint32_t *neighbours;
} pp_graph;

/* From lists of pp_link, in which a link may come either way round and more than once. Test
 * memory->failed afterwards. */
void pp_graph_build(pp_arena *memory, size_t count, const pp_list *lists, size_t list_count,
                    pp_graph *graph);

#endif
