"""How the tests start MPI."""

# Two ranks that talk through shared memory and loopback alone, however few the cores.
MPIEXEC = (
    *("mpiexec", "-n", 2, "--oversubscribe", "--allow-run-as-root", "--timeout", 600),
    *("--mca", "plm", "isolated"),
    *("--mca", "pml", "ob1", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo"),
    *("--mca", "btl_vader_single_copy_mechanism", "none", "--mca", "mpi_yield_when_idle", 1),
)
