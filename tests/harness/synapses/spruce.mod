: Cannot run by itself: its model has to connect the POINTER.
NEURON {
    POINT_PROCESS Spruce
    NONSPECIFIC_CURRENT i
    POINTER level
}

ASSIGNED { v i level m }
BREAKPOINT { i = m*level*v }
NET_RECEIVE(w) { m = w }
