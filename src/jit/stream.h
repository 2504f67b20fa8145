/* A stream for compiled loops, which ask for one number at a time.
 *
 * It draws uniforms ahead, and inverts them ahead while it is asked for the same variates, so that
 * both run in vector code. That changes no value: a request for an integer word first takes the
 * engine back to the last uniform that was used.
 *
 * Once Python has a Generator for the stream, it draws from that engine, and never ahead. */
#ifndef RX_STREAM_H
#define RX_STREAM_H

#include "streams/plan.h"
#include "variates/inversion.h"

/* The most variates that are inverted ahead: a power of two. */
#define RX_WINDOW 256
/* The kinds of variate that a stream can invert ahead at one time. */
#define RX_SLOTS 4

/* The three functions of an rx_inverse_cdf that a stream uses. */
typedef struct {
    const char *(*check)(const rx_value *parameters);
    rx_value (*one)(double u, const rx_value *parameters, int antithetic);
    void (*many)(double *values, size_t n, const rx_value *parameters, int antithetic);
    /* Inverting ahead stops if more uniforms than this go to other uses between two requests. */
    size_t widest_gap;
} rx_inverse;

/* The last request of one kind, and its variates for the uniforms ahead. */
typedef struct {
    uint64_t inverted; /* variates[at % RX_WINDOW] is ready if at < inverted */
    const rx_inverse *inverse;
    int64_t antithetic;
    rx_value parameters[RX_MAX_PARAMETERS];
    uint64_t streak; /* how many variates in a row this request has had, */
    uint64_t served; /* and the value of at after the last of them */
    RX_ALIGNED double variates[RX_WINDOW];
} rx_slot;

/* Compiled loops read the members up to `uniforms` themselves, and add 1 to `at`. */
typedef struct {
    uint64_t at; /* the next uniform */
    uint64_t drawn; /* uniforms[at] is ready if at < drawn */
    uint64_t *claim; /* see chunk.h */
    uint64_t reader; /* the token of the last thread to draw, which need not check its claim
                      * again */
    rx_slot slots[RX_SLOTS];
    double uniforms[RX_BLOCK];

    uint64_t wait; /* doubles to take one by one before drawing ahead again */
    uint64_t backoff; /* the wait after a word; it grows each time that the stream goes back */
    const rx_methods *methods;
    uint64_t stream, substream;
    int is_substream;
    uint64_t anchor[RX_MAX_COMPONENTS]; /* the state before uniforms[0] */
    void *generator; /* Python's, or NULL */
    rx_engine *engine;
    uint64_t own_claim;
    rx_engine own_engine;
} rx_stream;

/* A stream lies, aligned, in memory of this size. */
#define RX_STREAM_BYTES (sizeof(rx_stream) + RX_ALIGNMENT)

static inline rx_stream *rx_stream_in(void *memory)
{
    return (rx_stream *)((char *)memory + -(uintptr_t)memory % RX_ALIGNMENT);
}

/* Makes stream i, or its substream j, in RX_STREAM_BYTES of memory. */
rx_stream *rx_stream_start(void *memory, const rx_plan *plan, uint64_t i, uint64_t j,
                           int is_substream);
/* From now on the stream draws from this engine, which must stand at the stream's position. */
void rx_stream_share(rx_stream *s, void *generator, rx_engine *engine, uint64_t *claim);
/* Writes the state that follows the last number used. */
void rx_stream_position(rx_stream *s, uint64_t *state);

/* NumPy's callbacks. */
double rx_stream_double(rx_stream *s);
uint32_t rx_stream_uint32(rx_stream *s);
uint64_t rx_stream_uint64(rx_stream *s);

/* One variate, from a stream or from any bit generator. p has RX_MAX_PARAMETERS values. If those
 * are bad, the result says why and nothing is drawn; otherwise it is NULL. */
const char *rx_stream_variate(rx_stream *s, rx_slot *slot, const rx_inverse *inverse,
                              const rx_value *p, int64_t antithetic, rx_value *out);
const char *rx_callback_variate(void *state, double (*next_double)(void *),
                                const rx_inverse *inverse, const rx_value *p, int64_t antithetic,
                                rx_value *out);

/* The bits of a table's variate at a uniform from 0 to 1. */
int64_t rx_quantile(const rx_inverse *inverse, const void *table, double u);

#endif
