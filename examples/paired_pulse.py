"""Two spikes, 10 ms apart, on a depressing synapse:  ./run_nrn.sh examples/paired_pulse.py"""

from neuron import h

h.load_file("stdrun.hoc")
soma = h.Section(name="soma")
soma.L = soma.diam = 20
soma.insert("pas")

synapse = h.tmgsyn_stable(soma(0.5))
synapse.e, synapse.tau_rec, synapse.tau_facil, synapse.U = 0, 800, 0, 0.5

source = h.NetStim()
source.start, source.interval, source.number = 10, 10, 2
connection = h.NetCon(source, synapse, 0, 0, 0.001)  # threshold, delay, weight in µS

h.finitialize(-70)
for pulse in (1, 2):
    h.continuerun(10 * pulse + 5)
    print(f"pulse {pulse} releases {synapse.release:f}, v = {soma(0.5).v:.2f} mV")
