// Helpers for the tests of every folder.
#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "raptor/common/geometry.h"
#include "raptor/common/input_error.h"
#include "raptor/common/random.h"

namespace raptor {

/// A folder that lasts as long as a test.
class Scratch {
 public:
  Scratch() : folder_(std::filesystem::temp_directory_path() / "raptor-test-XXXXXX") {
    EXPECT_NE(mkdtemp(folder_.data()), nullptr);
  }
  ~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  std::string path(const std::string& name) const { return folder_ + "/" + name; }

  std::string write(const std::string& name, const std::string& bytes) const {
    std::ofstream(path(name), std::ios::binary) << bytes;
    return path(name);
  }

 private:
  std::string folder_;
};

inline std::string bytesOfFile(const std::string& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

/// The text of the InputError that `action` throws; empty if it throws none.
template <class Action>
std::string errorOf(const Action& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

inline testing::AssertionResult mentions(const std::string& text, const std::string& part) {
  if (text.find(part) != std::string::npos) return testing::AssertionSuccess();
  return testing::AssertionFailure() << '"' << text << "\" lacks \"" << part << '"';
}

inline Vec3 randomVector(Random& random, double size) {
  Vec3 vector;
  for (int axis = 0; axis < 3; ++axis) vector[axis] = random.uniform(-size, size);
  return vector;
}

/// A file or folder of the public data sets, which are not part of the project; empty if they are not there.
inline std::string publicData(const std::string& name) {
  const char* const given = std::getenv("RAPTOR_DATA");
  const std::string path =
      (given != nullptr ? given : std::string(RAPTOR_SOURCE_DIR "/../shared/data")) + "/" + name;
  return std::filesystem::exists(path) ? path : "";
}

}  // namespace raptor
