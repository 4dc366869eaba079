/* The chains selector in C, speaking the gate's protocol.
 *
 *     cc -O2 -o chains chains.c -lm
 *     uisel-verify gate --command ./chains --like chains --stored-per-optimum 16
 *
 * It reads only what the gate sends, and finds cells by a linear search. A port for real use
 * wants a JSON parser and a hash table.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DEPTH 4

/* An empty slot holds an infinity that no interval is clear of, and that any interval replaces. */
typedef struct {
    double floor, forward[DEPTH], backward[DEPTH];
} Cell;

static Cell *cells;
static size_t count;

static void *resized(void *old, size_t bytes) {
    void *block = realloc(old, bytes);
    if (!block) {
        perror("chains");
        exit(1);
    }
    return block;
}

static Cell *find(double at) {
    for (size_t k = 0; k < count; k++)
        if (cells[k].floor == at) return &cells[k];
    return NULL;
}

static void push(double x) {
    Cell *own = find(floor(x));
    if (!own) {
        cells = resized(cells, ++count * sizeof *cells);
        own = &cells[count - 1];
        own->floor = floor(x);
        for (int j = 0; j < DEPTH; j++) own->forward[j] = INFINITY, own->backward[j] = -INFINITY;
    }
    const Cell *before = find(floor(x) - 1), *after = find(floor(x) + 1);
    for (int j = 0; j < DEPTH; j++) {
        if (j == 0 || (before && before->forward[j - 1] + 1 < x)) own->forward[j] = fmin(own->forward[j], x);
        if (j == 0 || (after && x + 1 < after->backward[j - 1])) own->backward[j] = fmax(own->backward[j], x);
    }
}

static int ascending(const void *a, const void *b) {
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static void answer(void) {
    double *held = resized(NULL, (2 * DEPTH * count + 1) * sizeof *held), last = -INFINITY;
    size_t slots = 0, stored = 0;
    for (size_t k = 0; k < count; k++)
        for (int j = 0; j < DEPTH; j++) {
            if (isfinite(cells[k].forward[j])) held[slots++] = cells[k].forward[j];
            if (isfinite(cells[k].backward[j])) held[slots++] = cells[k].backward[j];
        }
    qsort(held, slots, sizeof *held, ascending);
    printf("{\"selection\": [");
    for (size_t k = 0; k < slots; k++) {
        stored += k == 0 || held[k] != held[k - 1];
        if (last + 1 < held[k]) {
            printf("%s%.17g", k ? ", " : "", held[k]);
            last = held[k];
        }
    }
    printf("], \"stored\": %zu}\n", stored);
    fflush(stdout); /* Or the gate would wait for a reply that sits in a buffer. */
    free(held);
}

int main(void) {
    char line[256];
    while (fgets(line, sizeof line, stdin)) {
        const char *left = strstr(line, "\"left\":");
        if (left) push(strtod(left + strlen("\"left\":"), NULL));
        else if (strstr(line, "\"start\"")) count = 0;
        else if (strstr(line, "\"selection\"")) answer();
    }
    free(cells);
    return 0;
}
