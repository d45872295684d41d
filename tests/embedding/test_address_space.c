/* Calls in a child whose address space is limited, which Qhull and OpenBLAS feel too. */
#include "embedding/calls.h"

#include <malloc.h>
#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

enum { ANSWERED, REFUSED, WRONG };

typedef struct {
    const call *wanted;
    size_t room; /* bytes beyond what the child starts with */
} squeeze;

static size_t bytes_mapped(void)
{
    char text[64] = "";
    FILE *in = fopen("/proc/self/statm", "r");
    if (in) {
        (void)!fgets(text, sizeof text, in);
        (void)fclose(in);
    }
    return strtoul(text, NULL, 10) * (size_t)sysconf(_SC_PAGESIZE);
}

/* The answer is checked afterwards, since a first call would leave memory for the second. */
static int run_squeezed(const void *context)
{
    const squeeze *self = context;
    struct rlimit usual;
    if (getrlimit(RLIMIT_AS, &usual) != 0 ||
        setrlimit(RLIMIT_AS, &(struct rlimit){bytes_mapped() + self->room, usual.rlim_max}) != 0) {
        return WRONG;
    }
    const outcome found = run_call(self->wanted, NULL);
    if (found.status == PP_OUT_OF_MEMORY) {
        return REFUSED;
    }
    (void)setrlimit(RLIMIT_AS, &usual);
    const outcome expected = run_call(self->wanted, NULL);
    return found.status == PP_OK && is_same_outcome(&found, &expected) ? ANSWERED : WRONG;
}

/* Gives more and more room, until the call answers. It must have been refused before that. */
static void widen_until_answered(recipe wanted)
{
    squeeze self = {make_call(wanted), 0};
    (void)malloc_trim(0);
    int verdict = REFUSED;
    size_t refusals = 0;
    for (; verdict == REFUSED; self.room += self.room / 4 + (16 << 10)) {
        verdict = status_of_child(run_squeezed, &self);
        refusals += verdict == REFUSED;
    }
    if (verdict != ANSWERED || refusals == 0) {
        fail_msg("%s ended with %d after %zu refusals", self.wanted->name, verdict, refusals);
    }
}

TEST(every_method_survives_a_tight_limit)
{
    for (size_t i = 0; descriptor_at(i); i++) {
        const char *name = pp_method_name(descriptor_at(i));
        widen_until_answered(pp_method_at(i) ? (recipe){name, "threads=2", .dim = 2, .n = 4000}
                                             : (recipe){name, "threads=2 n=20000", .dim = 2});
    }
}

TEST(qhull_survives_a_tight_limit)
{
    widen_until_answered((recipe){"hull", "", .dim = 5, .n = 1000});
    widen_until_answered((recipe){"voronoi", "neighbours=1", .dim = 3, .n = 1000});
}

TEST(openblas_is_not_left_waiting_for_a_buffer)
{
    widen_until_answered((recipe){"mixture", "", .dim = 10, .n = 150});
    widen_until_answered((recipe){"dcm", "", .dim = 5});
    widen_until_answered((recipe){"knn", "", .dim = 5});
    widen_until_answered((recipe){"uniformity", "", .dim = 10});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SILENT_TEST(every_method_survives_a_tight_limit),
        SILENT_TEST(qhull_survives_a_tight_limit),
        SILENT_TEST(openblas_is_not_left_waiting_for_a_buffer),
    };
    return RUN_EMBEDDING_TESTS(tests);
}
