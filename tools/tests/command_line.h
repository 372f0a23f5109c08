#pragma once

#include <sys/wait.h>

#include "raptor/common/tests/scratch.h"
#include "raptor/tools/report/report_files.h"

namespace raptor {

/// Runs the real `raptor` in a folder of its own.
struct CommandLine : testing::Test {
  int run(const std::string& flags) {
    const int status =
        std::system(("cd " + scratch.path("") + " && " RAPTOR_COMMAND " " + flags + " >out 2>err").c_str());
    out = bytesOfFile(scratch.path("out"));
    err = bytesOfFile(scratch.path("err"));
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  }

  Json jsonFile(const std::string& name) const { return Json::parse(bytesOfFile(scratch.path(name))); }

  Scratch scratch;
  std::string hop = scratch.write("hop.txt", "start 0 0 1 0\ngoal 3 0 1\ncylinder 1.5 0.3 0.2 3\n");
  std::string out;
  std::string err;
};

}  // namespace raptor
