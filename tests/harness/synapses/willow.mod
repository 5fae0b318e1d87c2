: A channel. The words POINT_PROCESS Willow and NET_RECEIVE stand only in this comment.
NEURON {
    SUFFIX willow
    NONSPECIFIC_CURRENT i
}

ASSIGNED { v i }
BREAKPOINT { i = 0.001*(v + 70) }
