/* Undirected graphs. */
#ifndef PP_GEOMETRY_NEIGHBOURS_GRAPH_H
#define PP_GEOMETRY_NEIGHBOURS_GRAPH_H

#include "runtime/job.h"
#include "runtime/list.h"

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

/* Builds a graph of `count` nodes from lists of pp_link. A link may come either way round, and more
 * than once. */
pp_status pp_graph_build(const pp_job *job, pp_arena *memory, size_t count, const pp_list *lists,
                         size_t list_count, pp_graph *graph);

/* Sets components[i] to 0 where members[i] is 0, and otherwise to the number, from 1, of the
 * connected set of members that node i is in. Returns how many there are. `queue` has a slot for
 * each node. */
size_t pp_graph_components(const pp_graph *graph, const uint8_t *members, uint32_t *queue,
                           uint32_t *components);

#endif
