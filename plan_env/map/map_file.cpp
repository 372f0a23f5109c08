#include "raptor/plan_env/map/map_file.h"

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "raptor/common/input_error.h"
#include "raptor/common/text.h"

namespace raptor {
namespace {

std::string headerOf(size_t count, bool has_doubles) {
  return std::string("VERSION 0.7\nFIELDS x y z\nSIZE ") + (has_doubles ? "8 8 8" : "4 4 4") +
         "\nTYPE F F F\nCOUNT 1 1 1\nWIDTH " + std::to_string(count) +
         "\nHEIGHT 1\nVIEWPOINT 0 0 0 1 0 0 0\nPOINTS " + std::to_string(count) + "\nDATA binary\n";
}

template <class Point>
bool accountsForPoints(const Mapper& mapper, std::istream& file) {
  for (Point point; file.read(reinterpret_cast<char*>(point.data()), sizeof point);) {
    if (!mapper.accountsFor(point.template cast<double>())) return false;
  }
  return true;
}

/// A file that writePcd() did not write may hold more than voxels can: colours, or finer points.
bool accountsForFile(const Mapper& mapper, const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  std::string header;
  size_t count = 0;
  for (std::string line; line != "DATA binary" && header.size() < 500 && std::getline(file, line);) {
    header += line + "\n";
    if (line.rfind("POINTS ", 0) == 0) count = std::strtoull(&line[7], nullptr, 10);
  }
  if (header == headerOf(count, false)) return accountsForPoints<Eigen::Vector3f>(mapper, file);
  return header == headerOf(count, true) && accountsForPoints<Vec3>(mapper, file);
}

}  // namespace

void writePcd(const std::string& path, const std::vector<Vec3>& points) {
  constexpr double kFarthestFloat = 1e5;  // m, beyond which one is coarser than a centimetre
  const bool far = std::any_of(points.begin(), points.end(),
                               [](const Vec3& point) { return point.norm() > kFarthestFloat; });
  std::string content = headerOf(points.size(), far);
  for (const Vec3& point : points) {
    const Eigen::Vector3f single = point.cast<float>();
    far ? content.append(reinterpret_cast<const char*>(point.data()), sizeof point)
        : content.append(reinterpret_cast<const char*>(single.data()), sizeof single);
  }
  writeFile(path, content);
}

std::optional<std::string> saveMap(const std::string& path, const Mapper& mapper) {
  namespace fs = std::filesystem;
  std::optional<std::string> warning;
  std::error_code error;
  if (fs::is_regular_file(path, error) && fs::file_size(path, error) > 0 && !accountsForFile(mapper, path)) {
    const std::string kept = unusedPath(path);
    if (!fs::copy_file(path, kept, error)) {
      const std::string cause = error.message();
      fs::remove(kept, error);
      throw InputError("cannot keep " + path + " as " + kept + ", so it was not replaced: " + cause);
    }
    warning = path + " held more than this map does, and was kept as " + kept;
  }
  writePcd(path, mapper.savedMap());
  return warning;
}

}  // namespace raptor
