TITLE Sums of g and i over many synapses, for the harness to record in place of each

COMMENT
It has no current, so the cell does not notice it. BEFORE STEP runs just before NEURON records.
The addresses hold from finitialize until the model changes, and all instances share them.
The verbatim parts must be both C (NEURON 8) and C++ (NEURON 9).
ENDCOMMENT

NEURON {
    POINT_PROCESS tmgsyn_sums
    RANGE g_sum, i_sum
}

ASSIGNED {
    g_sum
    i_sum
}

VERBATIM
#include <stdlib.h>
static double** terms;  /* g and i of the first synapse, then of the second, ... */
static size_t term_count, term_room;
ENDVERBATIM

INITIAL {
VERBATIM
    term_count = 0;
ENDVERBATIM
}

: add(&synapse.g, &synapse.i)
PROCEDURE add() {
VERBATIM
    if (term_count == term_room) {
        term_room = 2 * term_room + 2;
        terms = (double**)realloc(terms, term_room * sizeof(double*));
        if (!terms) abort();
    }
    terms[term_count++] = hoc_pgetarg(1);
    terms[term_count++] = hoc_pgetarg(2);
ENDVERBATIM
}

BEFORE STEP {
VERBATIM
    double all_g = 0, all_i = 0;
    for (size_t k = 0; k < term_count; k += 2) {
        all_g += *terms[k];
        all_i += *terms[k + 1];
    }
    g_sum = all_g;
    i_sum = all_i;
ENDVERBATIM
}
