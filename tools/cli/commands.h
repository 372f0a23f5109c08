// The subcommands of `raptor`. Each returns its exit code, and throws InputError for bad input.
#pragma once

#include "raptor/tools/cli/arguments.h"

namespace raptor {

int flyCommand(const Words& words);
int missionCommand(const Words& words);
int mapCommand(const Words& words);
int checkCommand(const Words& words);
int benchCommand(const Words& words);
int replayCommand(const Words& words);

}  // namespace raptor
