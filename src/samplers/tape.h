/* A tape holds steps of an engine that were made ahead in bulk, for a sampler that cannot know how
 * many it will use. Each step is kept as its double and, if words are wanted, as its digit
 * (words.h).
 *
 * A sampler reads doubles[at] and digits[at] while enough are left before end, and may move `at`
 * back. Otherwise it lets NumPy draw through `source`, which refills the tape when it runs out.
 * Closing the tape rewinds the engine over the unread steps. */
#ifndef RX_TAPE_H
#define RX_TAPE_H

#include "families/mrg32k3a.h"
#include "installed.h"
#include "words.h"

/* The indices are ints, so that the compiler knows that no store of a 64-bit result aliases
 * them. */
typedef struct {
    int at, end; /* the next entry to read, and one past the last */
    int recordings; /* counts the refills, so that a reader can tell when one has happened */
    int length; /* the entries that a refill asks for */
    int word_steps, double_steps; /* on a tape of doubles alone, 0 and 1 */
    rx_joining word;
    rx_source source;
    rx_engine *engine;
    size_t cursor_before; /* with x_before, the engine as it was before this recording */
    uint64_t x_before[RX_MAX_ORDER];
    RX_ALIGNED double doubles[RX_BLOCK + 16]; /* vectors may read garbage past the end */
    RX_ALIGNED uint64_t digits[RX_BLOCK];
} rx_tape;

/* Opens a tape for about so many 64-bit words and doubles. With no words it holds only doubles. */
void rx_tape_open(rx_tape *tape, rx_engine *engine, size_t words, size_t doubles);
void rx_tape_close(rx_tape *tape);

RX_INLINE int rx_tape_holds(const rx_tape *tape, int words, int doubles)
{
    return tape->end - tape->at >= words * tape->word_steps + doubles * tape->double_steps;
}

/* These read what rx_tape_holds has promised. The first is for a tape of doubles alone. */

RX_INLINE double rx_tape_step(rx_tape *tape) { return tape->doubles[tape->at++]; }

RX_INLINE double rx_tape_double(rx_tape *tape)
{
    const double u = rx_tape_step(tape);
    return RX_UNLIKELY(tape->double_steps == 2) ? rx_double_of_two(u, rx_tape_step(tape)) : u;
}

RX_INLINE uint64_t rx_tape_word(rx_tape *tape)
{
    const uint64_t *digits = tape->digits + tape->at;
    tape->at += tape->word_steps;
    return tape->word_steps == 3   ? rx_join(digits, tape->word, 3)
           : tape->word_steps == 2 ? rx_join(digits, tape->word, 2)
                                   : rx_join(digits, tape->word, tape->word_steps);
}

/* Sets *x to the next normal or exponential, and returns 0 if NumPy must draw it. After a
 * success the tape still holds a double. */
RX_INLINE int rx_tape_ziggurat(rx_tape *tape, const int normal, double *x)
{
    const rx_ziggurat *ziggurat = normal ? &rx_numpy.normal : &rx_numpy.exponential;
    const rx_fields fields = rx_fields_of(normal, 0);
    while (!RX_UNLIKELY(!rx_tape_holds(tape, 1, 2))) {
        const uint64_t word = rx_tape_word(tape);
        const rx_layer *layer = rx_layer_of(ziggurat, fields, word);
        const int64_t magnitude = rx_magnitude_of(fields, word);
        *x = (double)magnitude * layer->width;
        if (!RX_UNLIKELY(magnitude > layer->last_core))
            return 1;
        const rx_verdict verdict = rx_judge_wedge(ziggurat, fields, word, rx_tape_double(tape));
        if (!verdict.is_clear || verdict.accepted)
            return verdict.is_clear;
    }
    return 0;
}

/* The source from which NumPy draws the value whose attempt began at start. */
RX_INLINE const rx_source *rx_tape_from(rx_tape *tape, int start)
{
    tape->at = start;
    return &tape->source;
}

RX_INLINE double rx_tape_variate(rx_tape *tape, const int normal)
{
    const int start = tape->at;
    double x;
    if (rx_tape_ziggurat(tape, normal, &x))
        return x;
    return rx_ask_ziggurat(normal ? &rx_numpy.normal : &rx_numpy.exponential,
                           rx_tape_from(tape, start));
}

#endif
