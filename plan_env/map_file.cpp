#include "raptor/plan_env/map_file.h"

#include "raptor/common/text.h"

namespace raptor {

void writePcd(const std::string& path, const std::vector<Vec3>& points) {
  const std::string count = std::to_string(points.size());
  std::string content = "VERSION 0.7\nFIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nCOUNT 1 1 1\nWIDTH " + count +
                        "\nHEIGHT 1\nVIEWPOINT 0 0 0 1 0 0 0\nPOINTS " + count + "\nDATA binary\n";
  for (const Vec3& point : points) {
    const Eigen::Vector3f single = point.cast<float>();
    content.append(reinterpret_cast<const char*>(single.data()), sizeof single);
  }
  writeFile(path, content);
}

}  // namespace raptor
