#include "installed.h"

#include "masses.h"

rx_installed rx_numpy;
rx_mass_tables rx_tables;

const char *const rx_numpy_names[RX_NUMPY_FUNCTIONS] = {
    "random_standard_normal",
    "random_standard_normal_f",
    "random_standard_exponential",
    "random_standard_exponential_f",
    "random_standard_gamma",
    "random_beta",
    "random_poisson",
    "random_binomial",
    "random_geometric",
};

int rx_prepare_samplers(rx_function *const functions[RX_NUMPY_FUNCTIONS])
{
    for (int i = 0; i < RX_NUMPY_FUNCTIONS; i++)
        if (!functions[i])
            return 0;
    rx_ziggurat_learn(&rx_numpy.normal, functions[0], 1, 0);
    rx_ziggurat_learn(&rx_numpy.normal_single, functions[1], 1, 1);
    rx_ziggurat_learn(&rx_numpy.exponential, functions[2], 0, 0);
    rx_ziggurat_learn(&rx_numpy.exponential_single, functions[3], 0, 1);
    rx_numpy.standard_gamma = (double (*)(const rx_source *, double))functions[4];
    rx_numpy.beta = (double (*)(const rx_source *, double, double))functions[5];
    rx_numpy.poisson = (int64_t (*)(const rx_source *, double))functions[6];
    rx_numpy.binomial =
        (int64_t (*)(const rx_source *, double, int64_t, rx_binomial_memo *))functions[7];
    rx_numpy.geometric = (int64_t (*)(const rx_source *, double))functions[8];

    for (int k = 1; k < RX_FACTORIALS; k++)
        rx_tables.log_factorials[k] = rx_tables.log_factorials[k - 1] + log(k);
    for (int k = 1; k < RX_RECIPROCALS; k++)
        rx_tables.reciprocals[k] = 1.0 / k;
    for (int k = 0; k < 64; k++)
        rx_tables.roots_of_two[k] = exp2(k / 64.0);
    return 1;
}
