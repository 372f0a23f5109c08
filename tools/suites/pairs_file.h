#pragma once

#include "raptor/common/text.h"

namespace raptor {

/// The rows of a start_and_end.csv, each as map_id, the start and the goal. With a header, the columns may
/// come in any order, among others. Throws InputError.
std::vector<TextRow> readPairs(const std::string& path);

}  // namespace raptor
