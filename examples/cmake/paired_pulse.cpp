// Two spikes, 10 ms apart, on a depressing synapse.
#include <cstdio>

#include <tmgsyn/tmgsyn.hpp>

int main() {
    tmgsyn::Synapse synapse(tmgsyn::depressing);
    const auto stream = synapse.add_stream(0.001);  // µS
    for (const double t : {10.0, 20.0}) {
        std::printf("the spike at %g ms releases %f\n", t, synapse.receive(stream, t).amount());
    }
    return 0;
}
