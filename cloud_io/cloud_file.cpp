#include "raptor/cloud_io/cloud_file.h"

#include <pcl/console/print.h>
#include <pcl/io/pcd_io.h>
#include <pcl/io/ply_io.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <functional>

#include "raptor/cloud_io/cloud_text.h"
#include "raptor/cloud_io/octomap_file.h"
#include "raptor/cloud_io/ply_faces.h"
#include "raptor/cloud_io/surface_sampler.h"
#include "raptor/common/input_error.h"
#include "raptor/common/text.h"

namespace raptor {
namespace {

constexpr size_t kLargestFile = size_t{2} << 30;
constexpr int kMeshTooLarge = 2;  // an exit code

std::string extensionOf(const std::string& path) {
  std::string extension = std::filesystem::path(path).extension().string();
  for (char& letter : extension) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return extension;
}

template <class Number>
double numberAt(const uint8_t* bytes) {
  Number number{};
  std::memcpy(&number, bytes, sizeof number);
  return number;
}

std::vector<Vec3> pointsOf(const pcl::PCLPointCloud2& cloud) {
  // By PCL's numbers for the types, from 1.
  constexpr std::array kReaders{numberAt<int8_t>,  numberAt<uint8_t>,  numberAt<int16_t>, numberAt<uint16_t>,
                                numberAt<int32_t>, numberAt<uint32_t>, numberAt<float>,   numberAt<double>};
  std::array<const pcl::PCLPointField*, 3> fields{};
  for (const auto& field : cloud.fields) {
    if (field.name == "x" || field.name == "y" || field.name == "z") fields.at(field.name[0] - 'x') = &field;
  }
  std::vector<Vec3> points;
  if (std::count(fields.begin(), fields.end(), nullptr) > 0) return points;
  for (size_t at = 0; at + cloud.point_step <= cloud.data.size(); at += cloud.point_step) {
    Vec3& point = points.emplace_back();
    for (int axis = 0; axis < 3; ++axis)
      point[axis] = kReaders.at(fields[axis]->datatype - 1)(&cloud.data[at + fields[axis]->offset]);
  }
  return points;
}

bool isUsable(const Vec3& point) { return point.norm() < kFarthestPlace; }

/// Each face as a fan. That covers a face that is not convex, and a little more.
std::vector<Triangle> trianglesOf(const std::vector<std::vector<size_t>>& faces,
                                  const std::vector<Vec3>& corners) {
  std::vector<Triangle> triangles;
  for (const std::vector<size_t>& face : faces) {
    const auto corner = [&](size_t i) { return corners.at(face[i]); };
    for (size_t i = 2; i < face.size(); ++i) {
      const Triangle triangle{corner(0), corner(i - 1), corner(i)};
      if (std::all_of(triangle.begin(), triangle.end(), isUsable)) triangles.push_back(triangle);
    }
  }
  return triangles;
}

/// PCL reads only from a file with a name.
std::string inMemory(const std::string& text) {
  std::string path = "/proc/self/fd/" + std::to_string(memfd_create("cloud", 0));
  std::ofstream(path, std::ios::binary) << text;
  return path;
}

/// These run in the child process, and end it for a file that cannot be read.
std::vector<Vec3> readPly(std::string file) {
  if (const std::optional<std::string> bytes = withUnsignedCounts(file)) file = inMemory(*bytes);
  pcl::PolygonMesh mesh;
  if (pcl::PLYReader().read(file, mesh) < 0) _exit(1);
  std::vector<Vec3> points = pointsOf(mesh.cloud);
  const std::vector<Triangle> triangles = trianglesOf(readPlyFaces(file).value(), points);
  if (areaOf(triangles) > kLargestMesh) _exit(kMeshTooLarge);
  for (const Vec3& point : sampleSurface(triangles)) points.push_back(point);
  return points;
}

std::vector<Vec3> readPcd(const std::string& file) {
  pcl::PCLPointCloud2 cloud;
  if (pcl::PCDReader().read(file, cloud) < 0) _exit(1);
  return pointsOf(cloud);
}

[[noreturn]] void readAndSend(const std::string& path, const std::optional<std::string>& text, int pipe) {
  pcl::console::setVerbosityLevel(pcl::console::L_ALWAYS);
  close(STDOUT_FILENO);
  close(STDERR_FILENO);
  try {
    const std::string file = text ? inMemory(*text) : path;
    const std::string kind = extensionOf(path);
    std::vector<Vec3> points = kind == ".ply"  ? readPly(file)
                               : kind == ".bt" ? readOctoMap(file).value()
                                               : readPcd(file);
    points.erase(std::remove_if(points.begin(), points.end(), std::not_fn(isUsable)), points.end());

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
  return extensionOf(path) == ".pcd" || extensionOf(path) == ".ply" || extensionOf(path) == ".bt";
}

std::vector<Vec3> readCloud(const std::string& path) {
  requireFile(path, kLargestFile);
  if (!isCloudFile(path)) throw InputError(path + ": expected a .pcd, .ply or .bt file");
  const std::optional<std::string> text =
      extensionOf(path) == ".bt" ? std::nullopt : checkedCloudText(path, extensionOf(path) == ".ply");

  // The libraries' readers can crash on a damaged file, so they run in a child process.
  std::array<int, 2> ends{};
  const pid_t child = pipe(ends.data()) == 0 ? fork() : -1;
  if (child < 0) throw InputError("cannot read " + path + ": " + std::strerror(errno));
  if (child == 0) readAndSend(path, text, ends[1]);
  close(ends[1]);
  std::vector<Vec3> points;
  FILE* const in = fdopen(ends[0], "r");
  for (Vec3 point; std::fread(point.data(), sizeof point, 1, in) == 1;) points.push_back(point);
  std::fclose(in);
  int status = -1;
  waitpid(child, &status, 0);
  if (WIFEXITED(status) && WEXITSTATUS(status) == kMeshTooLarge)
    throw InputError(path + ": its faces cover more than the limit of " + toText(kLargestMesh) +
                     " square metres; are its units metres?");
  if (status != 0) throw InputError(path + ": damaged or cut short: its data does not match its header");
  if (points.empty()) throw InputError(path + ": holds no finite x, y, z points");
  return points;
}

}  // namespace raptor
