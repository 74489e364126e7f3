#pragma once

#include "postproc/core/options.hpp"
#include "postproc/fit/batch.hpp"
#include "postproc/write/output.hpp"

namespace arcpost {

/// Fits a batch's chains, and prints the batch. Safe to call on any thread.
void fit_batch(FitBatch& batch, const Job& job, Output& output);

}  // namespace arcpost
