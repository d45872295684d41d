#include "geometry/neighbours/graph.h"

#include <string.h>

/* The first pass counts each link at starts[from + 2]. The second, with `place`, stores it at the
 * position that starts[from + 1] gives. */
static void enter_links(const pp_list *lists, size_t list_count, pp_graph *graph, bool place)
{
    for (const pp_list *list = lists; list < lists + list_count; list++) {
        const pp_link *links = list->items;
        for (size_t i = 0; i < list->count; i++) {
            if (place) {
                graph->neighbours[graph->starts[links[i].a + 1]++] = links[i].b;
                graph->neighbours[graph->starts[links[i].b + 1]++] = links[i].a;
            } else {
                graph->starts[links[i].a + 2]++;
                graph->starts[links[i].b + 2]++;
            }
        }
    }
}

static void drop_repeats(pp_graph *graph, uint32_t *seen_from)
{
    size_t kept = 0;
    for (size_t node = 0, next = 0; node < graph->count; node++) {
        for (graph->starts[node] = kept; next < graph->starts[node + 1]; next++) {
            const uint32_t other = graph->neighbours[next];
            graph->neighbours[kept] = other;
            kept += seen_from[other] != node + 1;
            seen_from[other] = (uint32_t)node + 1;
        }
    }
    graph->starts[graph->count] = kept;
}

pp_status pp_graph_build(const pp_job *job, pp_arena *memory, size_t count, const pp_list *lists,
                         size_t list_count, pp_graph *graph)
{
    size_t links = 0;
    for (size_t i = 0; i < list_count; i++) {
        links += lists[i].count;
    }
    *graph =
        (pp_graph){count, PP_NEW(memory, size_t, count + 2), PP_NEW(memory, uint32_t, 2 * links)};
    uint32_t *seen_from = PP_NEW(memory, uint32_t, count);
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    enter_links(lists, list_count, graph, false);
    for (size_t node = 0; node < count; node++) {
        graph->starts[node + 2] += graph->starts[node + 1];
    }
    PP_TRY(pp_job_check(job));
    enter_links(lists, list_count, graph, true);
    PP_TRY(pp_job_check(job));
    drop_repeats(graph, seen_from);
    return pp_job_check(job);
}

size_t pp_graph_components(const pp_graph *graph, const uint8_t *members, uint32_t *queue,
                           uint32_t *components)
{
    uint32_t count = 0;
    memset(components, 0, graph->count * sizeof *components);
    for (uint32_t first = 0; first < graph->count; first++) {
        size_t queued = 0;
        if (members[first] && !components[first]) {
            components[first] = ++count;
            queue[queued++] = first;
        }
        while (queued > 0) {
            const uint32_t node = queue[--queued];
            for (size_t i = graph->starts[node]; i < graph->starts[node + 1]; i++) {
                const uint32_t other = graph->neighbours[i];
                if (members[other] && !components[other]) {
                    components[other] = count;
                    queue[queued++] = other;
                }
            }
        }
    }
    return count;
}
