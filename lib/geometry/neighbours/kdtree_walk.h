/* Two ways to walk a k-d tree. Both leave the loop body to the caller, so that its test of a node
 * and its scan of a leaf are compiled in place, with no call through a pointer. */
#ifndef PP_GEOMETRY_NEIGHBOURS_KDTREE_WALK_H
#define PP_GEOMETRY_NEIGHBOURS_KDTREE_WALK_H

#include "geometry/neighbours/kdtree.h"
#include "runtime/scalar.h"

#include <math.h>

/* A walk in preorder, for searches of a fixed region. It meets the points in rising position, and
 * needs no stack because the nodes are numbered in preorder.
 *
 *     for (pp_kdwalk walk = pp_kdwalk_from(tree, 0); pp_kdwalk_next(&walk);) {
 *         if (may_hold_something(walk.index) && pp_kdwalk_enter(&walk)) {
 *             scan_leaf(walk.node);
 *         }
 *     }
 */
typedef struct {
    size_t index;   /* the number of the current node */
    pp_kdnode node; /* the current node */
    const pp_kdnode *nodes;
    size_t next, end;
} pp_kdwalk;

/* Starts a walk of the subtree under `root`. The root of the whole tree is node 0. */
PP_ALWAYS_INLINE pp_kdwalk pp_kdwalk_from(const pp_kdtree *tree, size_t root)
{
    const pp_kdnode node = tree->nodes[root];
    return (pp_kdwalk){.nodes = tree->nodes,
                       .next = root,
                       .end = root + pp_kdtree_nodes_for(node.end - node.begin)};
}

/* Moves to the next node, or returns false if there is none. The descendants of the current node
 * are passed over unless it has been entered. */
PP_ALWAYS_INLINE bool pp_kdwalk_next(pp_kdwalk *walk)
{
    if (walk->next == walk->end) {
        return false;
    }
    walk->index = walk->next;
    walk->node = walk->nodes[walk->index];
    walk->next += pp_kdtree_nodes_for(walk->node.end - walk->node.begin);
    return true;
}

/* Enters the current node. Returns true if it is a leaf, whose points the caller then scans. */
PP_ALWAYS_INLINE bool pp_kdwalk_enter(pp_kdwalk *walk)
{
    walk->next = walk->index + 1;
    return walk->node.right == 0;
}

/* A node, with a lower bound on the cost of any point in it. */
typedef struct {
    double bound;
    uint32_t index;
} pp_kdbound;

/* A branch-and-bound walk, for searches for the points of least cost, such as the nearest. It goes
 * depth first into the child with the lower bound, and drops the nodes that cannot beat what has
 * been found. The caller owns the stack, which lets the compiler keep the height in a register. */
typedef struct {
    pp_kdbound *stack; /* has PP_KDSEARCH_STACK slots */
    size_t height;
} pp_kdsearch;

enum { PP_KDSEARCH_STACK = PP_KDTREE_MAX_DEPTH + 1 };

PP_ALWAYS_INLINE pp_kdsearch pp_kdsearch_start(pp_kdbound *stack)
{
    stack[0] = (pp_kdbound){-INFINITY, 0};
    return (pp_kdsearch){stack, 1};
}

/* Takes the next node whose bound is below `cost_to_beat`, or returns false if there is none. The
 * caller scans that node if it is a leaf, and otherwise passes its children to pp_kdsearch_push. */
PP_ALWAYS_INLINE bool pp_kdsearch_next(pp_kdsearch *search, double cost_to_beat, uint32_t *index)
{
    while (search->height > 0) {
        const pp_kdbound next = search->stack[--search->height];
        if (next.bound < cost_to_beat) {
            *index = next.index;
            return true;
        }
    }
    return false;
}

/* The child with the lower bound will be taken first, or the left one if they tie. */
PP_ALWAYS_INLINE void pp_kdsearch_push(pp_kdsearch *search, pp_kdbound left, pp_kdbound right)
{
    const bool left_first = left.bound <= right.bound;
    search->stack[search->height++] = left_first ? right : left;
    search->stack[search->height++] = left_first ? left : right;
}

#endif
