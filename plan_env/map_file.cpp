#include "raptor/plan_env/map_file.h"

#include <algorithm>

#include "raptor/common/text.h"

namespace raptor {

void writePcd(const std::string& path, const std::vector<Vec3>& points) {
  const std::string count = std::to_string(points.size());
  constexpr double kFarthestFloat = 1e5;  // m, beyond which one is coarser than a centimetre
  const bool far = std::any_of(points.begin(), points.end(),
                               [](const Vec3& point) { return point.norm() > kFarthestFloat; });
  std::string content = std::string("VERSION 0.7\nFIELDS x y z\nSIZE ") + (far ? "8 8 8" : "4 4 4") +
                        "\nTYPE F F F\nCOUNT 1 1 1\nWIDTH " + count +
                        "\nHEIGHT 1\nVIEWPOINT 0 0 0 1 0 0 0\nPOINTS " + count + "\nDATA binary\n";
  for (const Vec3& point : points) {
    const Eigen::Vector3f single = point.cast<float>();
    far ? content.append(reinterpret_cast<const char*>(point.data()), sizeof point)
        : content.append(reinterpret_cast<const char*>(single.data()), sizeof single);
  }
  writeFile(path, content);
}

}  // namespace raptor
