#include "builders/overlay/stack.h"

#include "builders/shapes/sides.h"

bool qv_stack_init(qv_edge_stack *stack, qv_pool *pool) {
    *stack = (qv_edge_stack){.slots.pool = pool, .random = 1};
    return QV_PUSH(stack->slots, (qv_stack_slot){0});
}

uint32_t qv_stack_find(const qv_edge_stack *stack, qv_point point) {
    uint32_t found = 0;
    for (uint32_t at = stack->root; at;) {
        const qv_stack_slot *slot = &stack->slots.items[at];
        bool above = qv_side_of(slot->cut.left, slot->cut.right, point) > 0;
        if (above) found = at;
        at = slot->child[above];
    }
    return found;
}

/* Where the tree points to this slot. */
static uint32_t *link_to_slot(qv_edge_stack *stack, uint32_t at) {
    uint32_t parent = stack->slots.items[at].parent;
    if (!parent) return &stack->root;
    uint32_t *child = stack->slots.items[parent].child;
    return &child[child[1] == at];
}

static void rotate_slot_up(qv_edge_stack *stack, uint32_t at) {
    qv_stack_slot *slots = stack->slots.items;
    uint32_t parent = slots[at].parent;
    bool side = slots[parent].child[1] == at;
    *link_to_slot(stack, parent) = at;
    slots[at].parent = slots[parent].parent;

    uint32_t inner = slots[at].child[!side];
    slots[parent].child[side] = inner;
    slots[inner].parent = parent; /* harmless for slot 0 */
    slots[at].child[!side] = parent;
    slots[parent].parent = at;
}

uint32_t qv_stack_insert(qv_edge_stack *stack, uint32_t below) {
    uint32_t at = stack->spare;
    if (at) {
        stack->spare = stack->slots.items[at].above;
    } else {
        at = (uint32_t)stack->slots.count;
        if (!QV_PUSH(stack->slots, (qv_stack_slot){0})) return 0;
    }
    qv_stack_slot *slots = stack->slots.items;
    uint32_t above = slots[below].above;
    stack->random = stack->random * 1664525U + 1013904223U;
    slots[at] = (qv_stack_slot){.below = below, .above = above, .priority = stack->random};
    slots[below].above = slots[above].below = at;

    /* Of two neighbours in a search tree, exactly one has no child on the other's side. */
    if (below && !slots[below].child[1]) {
        slots[below].child[1] = at;
        slots[at].parent = below;
    } else if (above) {
        slots[above].child[0] = at;
        slots[at].parent = above;
    } else {
        stack->root = at;
    }
    while (slots[at].parent && slots[slots[at].parent].priority < slots[at].priority)
        rotate_slot_up(stack, at);
    return at;
}

void qv_stack_remove(qv_edge_stack *stack, uint32_t slot) {
    qv_stack_slot *slots = stack->slots.items, *gone = &slots[slot];
    while (gone->child[0] && gone->child[1])
        rotate_slot_up(
            stack, gone->child[slots[gone->child[1]].priority > slots[gone->child[0]].priority]);
    uint32_t only = gone->child[0] | gone->child[1];
    *link_to_slot(stack, slot) = only;
    slots[only].parent = gone->parent;

    slots[gone->below].above = gone->above;
    slots[gone->above].below = gone->below;
    gone->above = stack->spare;
    stack->spare = slot;
}
