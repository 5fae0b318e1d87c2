// The shortest way to be checked: give each spike's release. Put your own synapse in place of ours.
#include <tmgsyn/port.hpp>
#include <tmgsyn/synapse.hpp>

int main(int argc, char** argv) {
    return tmgsyn::port::serve(argc, argv, [](const auto& scenario, auto& out) {
        for (const auto& p : scenario.synapses) {
            for (const auto& stream : p.streams) {
                tmgsyn::Synapse synapse({p.e, p.tau_1, p.tau_rec, p.tau_facil, p.U, p.u0});
                synapse.add_stream(stream.weight);
                for (double t : stream.arrivals)
                    out.release(t, stream, synapse.receive(0, t).amount());
            }
        }
    });
}
