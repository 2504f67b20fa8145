/* One set of the samplers' kernels. The build compiles this file once for each instruction set. */
#include "kernels.h"

#include "count_lanes.h"
#include "exp_lanes.h"
#include "formula_lanes.h"
#include "gamma_lanes.h"
#include "hat_lanes.h"
#include "integer_lanes.h"
#include "ziggurat_lanes.h"

#define JOIN(prefix, set) prefix##set
#define TABLE_OF(set) JOIN(rx_sampler_kernels_, set)

const rx_sampler_kernels TABLE_OF(RX_SET) = {
    .ziggurat = ziggurat_from_block,
    .affine = affine,
    .exp = exp_in_place,
    .triangular = triangular,
    .count_products = count_products,
    .single_trials = single_trials,
    .prepare_gammas = prepare_gammas,
    .gammas = gammas_from_block,
    .ptrs_attempts = ptrs_attempts,
    .btpe_attempts = btpe_attempts,
    .scale_words = scale_words,
    .scale_digits = scale_digits,
};
