: Two states, with a fast component and a slow one that magnesium blocks. Weights are in nS, and
: recovery is in seconds. U = 1 hides facilitation. It steps by itself, so CVODE refuses it.
NEURON {
    POINT_PROCESS Elm
    NONSPECIFIC_CURRENT i
    RANGE p1, p2, p3, p4, p5, p6, p7
}

PARAMETER {
    p1 = 2
    p2 = 20
    p3 = 0.6
    p4 = 0.3
    p5 = 1
    p6 = 50
    p7 = 5
}

ASSIGNED { v i dt }
STATE { m n }

INITIAL {
    m = 0
    n = 0
}

BREAKPOINT {
    SOLVE onward
    i = 0.001*(m + p3*n/(1 + exp(-v/16)/3.5))*(v - p7)
}

PROCEDURE onward() {
    m = m*exp(-dt/p1)
    n = n*exp(-dt/p6)
}

NET_RECEIVE(w, a, c, last) {
    INITIAL { a = 1  c = 0  last = t }
    a = 1 - (1 - a)*exp((last - t)/(1000*p4))
    if (p2 > 0) { c = p5 + (1 - p5)*c*exp((last - t)/p2) } else { c = p5 }
    m = m + w*a*c
    n = n + w*a*c
    a = a - a*c
    last = t
}
