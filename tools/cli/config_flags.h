// --config and --set, which several commands share.
#pragma once

#include "raptor/common/settings.h"
#include "raptor/tools/cli/arguments.h"

namespace raptor {

/// `own`, and those two.
std::vector<Flag> withConfigFlags(std::vector<Flag> own);

/// The files that the value of one --config stands for: itself, if it is a file; otherwise each of the files
/// and presets between its commas.
Words configFiles(const std::string& value);
Words configFiles(const Arguments& arguments);

/// `settings` after --config and --set. Throws InputError.
Settings configured(Settings settings, const Arguments& arguments);

}  // namespace raptor
