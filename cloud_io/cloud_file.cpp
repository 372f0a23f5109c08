#include "raptor/cloud_io/cloud_file.h"

#include <pcl/console/print.h>
#include <pcl/io/pcd_io.h>
#include <pcl/io/ply_io.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstring>
#include <filesystem>
#include <fstream>

#include "raptor/common/input_error.h"
#include "raptor/common/text.h"

namespace raptor {
namespace {

constexpr size_t kLargestFile = size_t{2} << 30;
constexpr double kMostPoints = 5e7;

std::string extensionOf(const std::string& path) {
  std::string extension = std::filesystem::path(path).extension().string();
  for (char& letter : extension) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return extension;
}

/// PCL allocates for whatever count a header states, so that is checked first.
void checkHeader(const std::string& path) {
  std::string head(size_t{1} << 16, '\0');
  std::ifstream(path, std::ios::binary).read(head.data(), static_cast<std::streamsize>(head.size()));
  if (head.rfind("\xEF\xBB\xBF", 0) == 0 || head.rfind("\xFF\xFE", 0) == 0 ||
      head.rfind("\xFE\xFF", 0) == 0) {
    throw InputError(path + ":1: starts with a byte-order mark; save it as plain ASCII");
  }
  std::istringstream words(head);
  for (std::string word; words >> word;) {
    if (word == "DATA" || word == "end_header") return;
    if (word != "POINTS" && word != "WIDTH" && word != "HEIGHT" && word != "vertex") continue;
    std::string count;
    words >> count;
    if (parseNumber(count).value_or(0) > kMostPoints)
      throw InputError(path + ": more than the limit of 50 million points");
  }
  throw InputError(path + ": not a " + extensionOf(path) + " file: its header does not end");
}

std::vector<Vec3> finitePoints(const pcl::PCLPointCloud2& cloud) {
  std::array<const pcl::PCLPointField*, 3> fields{};
  for (const auto& field : cloud.fields) {
    const bool real =
        field.datatype == pcl::PCLPointField::FLOAT32 || field.datatype == pcl::PCLPointField::FLOAT64;
    if (real && (field.name == "x" || field.name == "y" || field.name == "z"))
      fields.at(field.name[0] - 'x') = &field;
  }
  std::vector<Vec3> points;
  if (std::count(fields.begin(), fields.end(), nullptr) > 0) return points;
  for (size_t at = 0; at + cloud.point_step <= cloud.data.size(); at += cloud.point_step) {
    Vec3 point;
    for (int axis = 0; axis < 3; ++axis) {
      const uint8_t* const bytes = &cloud.data[at + fields[axis]->offset];
      float single = 0;
      std::memcpy(&single, bytes, sizeof single);
      point[axis] = single;
      if (fields[axis]->datatype == pcl::PCLPointField::FLOAT64)
        std::memcpy(&point[axis], bytes, sizeof(double));
    }
    if (point.norm() < 1e7) points.push_back(point);
  }
  return points;
}

[[noreturn]] void readAndSend(const std::string& path, int pipe) {
  pcl::console::setVerbosityLevel(pcl::console::L_ALWAYS);
  close(STDERR_FILENO);
  try {
    pcl::PCLPointCloud2 cloud;
    if ((extensionOf(path) == ".ply" ? pcl::PLYReader().read(path, cloud)
                                     : pcl::PCDReader().read(path, cloud)) < 0)
      _exit(1);
    const std::vector<Vec3> points = finitePoints(cloud);
    FILE* const out = fdopen(pipe, "w");
    const bool sent =
        points.empty() || std::fwrite(points.data(), sizeof(Vec3), points.size(), out) == points.size();
    _exit(sent && std::fclose(out) == 0 ? 0 : 1);
  } catch (const std::exception&) {
    _exit(1);
  }
}

}  // namespace

bool isCloudFile(const std::string& path) {
  return extensionOf(path) == ".pcd" || extensionOf(path) == ".ply";
}

std::vector<Vec3> readCloud(const std::string& path) {
  requireFile(path, kLargestFile);
  if (!isCloudFile(path)) throw InputError(path + ": expected a .pcd or .ply file");
  checkHeader(path);

  // PCL's readers can crash on a damaged file, so they run in a child process.
  std::array<int, 2> ends{};
  const pid_t child = pipe(ends.data()) == 0 ? fork() : -1;
  if (child < 0) throw InputError("cannot read " + path + ": " + std::strerror(errno));
  if (child == 0) readAndSend(path, ends[1]);
  close(ends[1]);
  std::vector<Vec3> points;
  FILE* const in = fdopen(ends[0], "r");
  for (Vec3 point; std::fread(point.data(), sizeof point, 1, in) == 1;) points.push_back(point);
  std::fclose(in);
  int status = -1;
  waitpid(child, &status, 0);
  if (status != 0) throw InputError(path + ": damaged or cut short: its data does not match its header");
  if (points.empty()) throw InputError(path + ": holds no finite x, y, z points");
  return points;
}

}  // namespace raptor
