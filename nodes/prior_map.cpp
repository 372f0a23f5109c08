#include "raptor/nodes/prior_map.h"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstring>
#include <filesystem>

#include "raptor/common/input_error.h"

namespace raptor {

std::vector<Vec3> readPriorMap(const std::string& path) {
  std::string program = std::filesystem::read_symlink("/proc/self/exe").replace_filename("read_cloud");
  std::string file = path;
  const std::array<char*, 3> words{program.data(), file.data(), nullptr};
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) throw InputError("cannot read " + path + ": " + std::strerror(errno));

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  pid_t child = 0;
  const int failure = posix_spawn(&child, program.c_str(), &actions, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);

  std::string output;
  std::array<char, 65536> chunk{};
  for (ssize_t size = 0; (size = read(ends[0], chunk.data(), chunk.size())) > 0;)
    output.append(chunk.data(), size);
  close(ends[0]);
  if (failure != 0) throw InputError("cannot run " + program + ": " + std::strerror(failure));
  int status = -1;
  waitpid(child, &status, 0);
  if (status != 0) throw InputError("prior_map: " + (WIFEXITED(status) ? output : "cannot read " + path));

  std::vector<Vec3> points(output.size() / sizeof(Vec3));
  output.copy(reinterpret_cast<char*>(points.data()), points.size() * sizeof(Vec3));
  return points;
}

}  // namespace raptor
