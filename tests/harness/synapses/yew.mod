: Does not compile.
NEURON { POINT_PROCESS Yew }

NET_RECEIVE(w) { w = = 1 }
