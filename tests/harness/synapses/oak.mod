: Two states, and the full weight with probability x u. It draws nothing until p9 is called.
NEURON {
    POINT_PROCESS Oak
    NONSPECIFIC_CURRENT i
    RANGE p1, p2
}

PARAMETER {
    p1 = 120
    p2 = 0.5
}

VERBATIM
#include <stdlib.h>
ENDVERBATIM

ASSIGNED { v i ready }
STATE { m }
INITIAL { m = 0 }

BREAKPOINT {
    SOLVE onward METHOD cnexp
    i = m*v
}

DERIVATIVE onward { m' = -m/3 }

PROCEDURE p9(first, second, third) { ready = 1 }

FUNCTION draw() {
VERBATIM
    _ldraw = ready * drand48();
ENDVERBATIM
}

NET_RECEIVE(w, a, last) {
    INITIAL { a = 1  last = t }
    a = 1 - (1 - a)*exp((last - t)/p1)
    if (draw() < a*p2) { m = m + w }
    a = a - a*p2
    last = t
}
